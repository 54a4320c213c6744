//! Inputs that were heard elsewhere, come late or come twice, and records that are told again.

use super::*;
use crate::call::{Digest, Leg, MessageTime};
use crate::position::samples::{VAXHOLM, circle};
use crate::position::{FixId, Source};

impl TestDesk {
    fn take_in(&mut self, heard: &Heard) -> Result<Option<CallId>, Refusal> {
        let outcome = self.state.take_in(heard, self.now)?;
        self.records.extend(outcome.records);
        Ok(outcome.call)
    }

    fn heard(&self, stamp: u64, command: Command) -> Heard {
        let call = command.call().map(|id| self.call(id));
        Heard::new(Stamp(stamp), self.now, operator("desk 3"), command, call)
    }

    /// Takes in all that another desk's records tell of a call, and this one's do not.
    fn take_in_from(&mut self, other: &Self) {
        for heard in retell(&other.records, &self.records) {
            self.take_in(&heard).unwrap();
        }
    }

    /// As it is after hearing nothing more.
    fn cut_off(&self) -> Self {
        Self { state: self.state.clone(), now: self.now, records: self.records.clone() }
    }

    fn radius_shown(&self, call: CallId) -> Option<f64> {
        self.call(call).headline()?.reach_m
    }
}

#[test]
fn an_input_counts_once_however_often_it_is_handed_in() {
    let mut desk = TestDesk::new();
    let arrival = desk.heard(1, Command::Arrive(Arrival::new(Setup::default(), Origin::Feed)));
    let call = desk.take_in(&arrival).unwrap().unwrap();
    let close = desk.heard(2, Command::Act(call, Act::Close));
    desk.take_in(&close).unwrap();
    desk.act(call, Act::Reopen);
    let records = desk.records.len();
    assert_eq!([&arrival, &close].map(|it| desk.take_in(it)), [Ok(Some(call)), Ok(Some(call))]);
    assert_eq!(desk.records.len(), records);
}

#[test]
fn rule_5_a_fix_that_was_chosen_at_a_cut_off_desk_is_the_same_fix_in_the_hall() {
    let mut hall = TestDesk::new();
    let call = hall.ring(NUMBER, TELIA);
    hall.locate(call, circle(VAXHOLM, 500.0));
    let mut desk = hall.cut_off();
    hall.wait(5);
    hall.locate(call, circle(VAXHOLM, 40.0));
    desk.wait(7);
    desk.locate(call, circle(VAXHOLM, 900.0));
    let choice = desk.heard(1, Command::Act(call, Act::ChooseFix(Some(FixId::Attempt(2)))));
    let handed = Act::HandOver { text: String::new(), fix: Some(FixId::Attempt(2)), best: None };
    let hand_over = desk.heard(2, Command::Act(call, handed));

    hall.wait(5);
    assert_eq!(hall.take_in(&choice), Err(Refusal::NoSuchFix));
    hall.take_in_from(&desk);
    [choice, hand_over].iter().for_each(|heard| _ = hall.take_in(heard).unwrap());
    assert_eq!(hall.radius_shown(call), Some(900.0));
    assert_eq!(hall.call(call).handed_over.as_ref().unwrap().fix, Some(FixId::Attempt(3)));
}

#[test]
fn rule_5_a_crossing_that_only_a_cut_off_desk_worked_out_can_be_chosen() {
    let mut hall = TestDesk::new();
    let call = hall.ring(NUMBER, TELIA);
    let crossing = Fix { source: Source::Crossing, ..hall.fix(circle(VAXHOLM, 70.0), 0) };
    let theirs = FixId::Crossing(3);
    let choice = hall.heard(1, Command::Act(call, Act::ChooseFix(Some(theirs))));
    hall.take_in(&Heard { fixes: vec![(theirs, crossing.into())], ..choice }).unwrap();
    assert_eq!(hall.radius_shown(call), Some(70.0));
}

#[test]
fn rule_13_a_call_that_is_handed_in_hours_late_keeps_its_age_and_positions_nobody() {
    let (mut first, mut hall) = (TestDesk::new(), TestDesk::new());
    let call = first.ring(NUMBER, TELIA);
    first.answer(call, Ok(circle(VAXHOLM, 40.0).into()));
    hall.wait(2 * 3_600);
    hall.take_in_from(&first);
    assert_eq!(hall.state.tick(hall.now), []);
    assert_eq!([hall.call(call).began, hall.call(call).fixes[0].time], [first.now; 2]);
}

#[test]
fn a_call_is_told_again_whole_from_any_point_in_its_records() {
    let mut first = TestDesk::new();
    let call =
        first.push(Occasion::Handset, report(NUMBER, Ok(first.fix(circle(VAXHOLM, 9.0), 0))));
    let mut backups = vec![TestDesk::new(), first.cut_off()];
    let steps: [&dyn Fn(&mut TestDesk); 6] = [
        &|desk| assert_eq!(desk.ring(NUMBER, TELIA), call),
        &|desk| desk.locate(call, circle(VAXHOLM, 300.0)),
        &|desk| desk.act(call, Act::Note("on the jetty".into())),
        &|desk| desk.act(call, Act::StatePlace { at: VAXHOLM, name: None, along: vec![] }),
        &|desk| desk.act(call, Act::ChooseFix(Some(FixId::Attempt(2)))),
        &|desk| _ = desk.send(Command::HangUp(call, Ending::HungUp)),
    ];
    for step in steps {
        first.wait(1);
        step(&mut first);
        backups.push(first.cut_off());
    }
    let told = |desk: &TestDesk| {
        let call = desk.call(call);
        let fixes = Vec::from_iter(call.fixes.iter().map(|it| (it.reach_m, it.received_at)));
        let shown = call.headline().and_then(|it| it.reach_m);
        (call.origin.clone(), call.taken_by.clone(), call.notes.len(), call.hung_up, fixes, shown)
    };
    for mut hall in backups {
        hall.now = first.now;
        hall.take_in_from(&first);
        assert_eq!(told(&hall), told(&first));
    }
}

#[test]
fn a_journal_that_the_first_release_wrote_as_a_standby_has_nothing_to_tell_again() {
    let mut hall = TestDesk::new();
    let arrival = sighted(NUMBER, Leg::Circuit(Digest::of(&[])), Default::default());
    let call = hall.take_in(&hall.heard(1, Command::Arrive(arrival))).unwrap().unwrap();
    let ringing = Progress { round: 0, step: Step::Line(Line::Ringing) };
    hall.take_in(&hall.heard(2, Command::Signal(call, ringing))).unwrap();
    hall.locate(call, circle(VAXHOLM, 40.0));

    let as_written_then = |record: &Record| {
        let mut written = serde_json::to_value(Record { stamp: None, ..record.clone() }).unwrap();
        written["event"]["setup"]["sighting"].take();
        written["event"]["round"].take();
        serde_json::from_value(written).unwrap()
    };
    let known_then = hall.records.iter().filter(|it| !matches!(it.event, Event::Weighed { .. }));
    let journal: Vec<Record> = known_then.map(as_written_then).collect();
    assert_eq!((retell(&journal, &[]).len(), retell(&journal, &hall.records)), (3, vec![]));
}

#[test]
fn what_a_leader_of_the_first_release_decided_in_vain_doubles_no_call() {
    let (mut deposed, mut hall) = (TestDesk::new(), TestDesk::new());
    let mirrored = deposed.ring(NUMBER, TELIA);
    deposed.send(Command::Line(mirrored, Line::Ringing));
    hall.wait(1);
    let time = MessageTime::read_at(hall.now);
    hall.send(Command::Arrive(sighted(NUMBER, Leg::Circuit(Digest::of(&[])), time)));
    let arrival = retell(&deposed.records, &[]).remove(0);
    assert_eq!(hall.take_in(&arrival), Ok(Some(hall.state.last_id())));

    // A post, which it has sent on under the same id.
    deposed.records.clear();
    let posted = deposed.ring("46701740699", TELIA);
    let setup = Setup::clone(&deposed.call(posted).setup);
    hall.send(Command::Arrive(Arrival { id: Some(posted), ..Arrival::new(setup, Origin::Feed) }));
    hall.take_in(&retell(&deposed.records, &[])[0]).unwrap();
    assert_eq!(hall.state.open_calls().len(), 2);
}

#[test]
fn a_call_that_is_told_again_claims_its_report_also_once_that_is_closed() {
    let mut first = TestDesk::new();
    let call =
        first.push(Occasion::Handset, report(NUMBER, Ok(first.fix(circle(VAXHOLM, 9.0), 0))));
    let mut hall = first.cut_off();
    first.wait(1);
    first.ring(NUMBER, TELIA);
    hall.wait(5);
    hall.act(call, Act::Close);
    hall.take_in_from(&first);
    assert_eq!((hall.state.open_calls().len(), &hall.call(call).origin), (0, &Origin::Feed));
}
