//! Calls from arrival to closing, and the health of what they pass through.

use super::*;
use crate::position::samples::arc;

#[test]
fn every_call_case_of_table_3_is_asked_for_or_says_why_not() {
    let mut desk = TestDesk::new();
    let mut asked = |number, gt| {
        let call = desk.ring(number, gt);
        let question = desk.state.site().question(desk.call(call), RequestKind::Current);
        assert_eq!(desk.call(call).attempts.len(), usize::from(question.is_ok()));
        question.map(|question| format!("{} {}", question.network, question.msid))
    };
    assert_eq!(asked(NUMBER, TELIA).unwrap(), "Telia 46701740605", "1: at home");
    assert_eq!(asked(NUMBER, TELE2).unwrap(), "Tele2 46701740605", "2a: national roaming");
    assert_eq!(asked("447700900123", TELIA).unwrap(), "Telia 447700900123", "2b: a visitor");
    assert_eq!(asked("", TELE2).unwrap(), "Tele2 0", "3 and 4: no recognised SIM");
    assert_eq!(asked("", TELIA), Err(Obstacle::NoStandIn("Telia".into())));
}

#[test]
fn rule_6_a_call_with_nothing_is_listed_and_says_what_is_missing() {
    let mut desk = TestDesk::new();
    let (bare, stranger) = (desk.ring("", ""), desk.ring(NUMBER, "4799"));
    assert_eq!(desk.state.open_calls().len(), 2);
    assert_eq!(desk.call(bare).setup.warnings().len(), 2);
    assert_eq!(desk.plan(stranger), Plan::Blocked(Obstacle::UnknownNetwork));
    desk.act(stranger, Act::ChooseNetwork("Telia".into()));
    assert_eq!(desk.question(stranger, 1).gt.as_ref().unwrap().digits(), "4799");
}

#[test]
fn rule_6_a_hang_up_stays_and_calls_for_attention_until_it_is_seen() {
    let mut desk = TestDesk::new();
    let call = desk.ring(NUMBER, TELIA);
    desk.act(call, Act::Take);
    assert_eq!(desk.attention(call), None);
    desk.send(Command::HangUp(call, Ending::HungUp));
    desk.act(call, Act::Note("typed while they hung up".into()));
    desk.wait(86_400);
    assert_eq!(desk.attention(call), Some(Attention::HungUp));
    desk.act(call, Act::Take);
    assert_eq!(desk.attention(call), None);
}

#[test]
fn rule_4_a_number_has_called_before_but_a_stand_in_never_has() {
    let mut site = site();
    site.networks[1].stand_in = Some("46701740699".into());
    let mut desk = TestDesk::at(site);
    let earlier = |desk: &mut TestDesk, number| {
        let call = desk.ring(number, TELE2);
        desk.act(call, Act::Close);
        desk.call(call).earlier.len()
    };
    let counts =
        [NUMBER, NUMBER, "", "", "46701740699", "46701740699"].map(|n| earlier(&mut desk, n));
    assert_eq!(counts, [0, 1, 0, 0, 0, 0]);
    desk.wait(86_401);
    assert_eq!(earlier(&mut desk, NUMBER), 0);
}

#[test]
fn a_closed_call_still_gets_its_answer_and_can_be_found_and_reopened() {
    let mut desk = TestDesk::new();
    let call = desk.ring(NUMBER, TELIA);
    desk.act(call, Act::Note("Båt \x1b[31mpå grund".into()));
    desk.act(call, Act::Close);
    desk.locate(call, arc());
    assert_eq!(desk.state.open_calls().len(), 0);
    let closed = desk.state.closed_calls().next().unwrap();
    assert_eq!(closed.notes[0].text, "Båt �[31mpå grund");
    for query in ["070-174 06", "06 05", "+4670174", "BÅT", "telia", "4670500"] {
        assert!(closed.matches(query), "{query}");
    }
    assert!(!closed.matches("0699") && !closed.matches("E4"));
    desk.act(call, Act::Reopen);
    assert!(desk.state.open_calls().next().unwrap().headline().is_some());
}

#[test]
fn closed_calls_are_bounded() {
    let mut desk = TestDesk::new();
    for _ in 0..CLOSED_KEPT + 5 {
        let call = desk.ring("", "");
        desk.act(call, Act::Close);
    }
    assert_eq!(desk.state.closed_calls().count(), CLOSED_KEPT);
}

#[test]
fn rule_10_a_fault_lasts_until_the_same_kind_of_evidence_clears_it() {
    let mut desk = TestDesk::new();
    let probe = |desk: &mut TestDesk, up: bool, standby| {
        let main = (!up).then(|| Cause::Unreachable.into());
        desk.send(Command::Link(LinkNews::Probed { network: "Telia".into(), main, standby }));
        desk.state.health().network("Telia").label()
    };
    assert_eq!(probe(&mut desk, false, None), "DOWN");
    assert_eq!(probe(&mut desk, false, Some(Ok(()))), "on standby");
    assert_eq!(probe(&mut desk, true, Some(Err(Cause::Unreachable.into()))), "standby DOWN");
    let call = desk.ring(NUMBER, TELIA);
    desk.fail(call, Cause::Result(3));
    assert_eq!(probe(&mut desk, true, None), "LOGIN FAILED");
    desk.fail(call, Cause::Result(5));
    assert_eq!(probe(&mut desk, true, None), "ok");
}

#[test]
fn rule_11_one_simulated_answer_marks_its_call_for_good_and_no_other() {
    let mut desk = TestDesk::new();
    let call = desk.ring(NUMBER, TELIA);
    assert!(!desk.call(call).is_simulated());
    desk.send(Command::Reply {
        call,
        attempt: 1,
        reply: Reply { simulated: true, ..Reply::default() },
    });
    desk.locate(call, arc());
    let next = desk.ring(NUMBER, TELIA);
    desk.locate(next, arc());
    assert_eq!([call, next].map(|id| desk.call(id).is_simulated()), [true, false]);
}

#[test]
fn a_call_whose_release_is_never_seen_is_given_up_and_taken_back_if_it_goes_on() {
    let mut desk =
        TestDesk::at(Site { policy: Policy { automatic: false, ..Policy::default() }, ..site() });
    let call = desk.ring(NUMBER, TELIA);
    desk.send(Command::Line(call, Line::Ringing));
    desk.wait(15 * 60);
    assert_eq!(desk.call(call).ending, Some(Ending::Unseen));
    desk.send(Command::Line(call, Line::Answered));
    desk.wait(4 * 3_600 - 1);
    assert_eq!(desk.call(call).hung_up, None);
    desk.wait(1);
    assert!(desk.call(call).hung_up.is_some() && !desk.call(call).was_missed());
}

#[test]
fn a_number_and_gt_that_come_late_are_asked_about_at_once() {
    let mut desk = TestDesk::new();
    let (call, whole) = (desk.ring("", ""), desk.ring(NUMBER, TELIA));
    desk.send(Command::Amend {
        call,
        setup: Setup::clone(&desk.call(whole).setup),
        network: Some("Tele2".into()),
    });
    let amended = desk.call(call);
    assert_eq!((amended.caller(), amended.earlier.len()), ("+46 70 174 06 05", 1));
    assert_eq!(desk.question(call, 1).network, "Telia");
}

#[test]
fn rule_13_a_recorded_call_is_never_positioned_by_itself() {
    let mut desk = TestDesk::new();
    let setup = Setup {
        a_number: ANumber::international(NUMBER).ok(),
        gt: TELIA.parse().ok(),
        ..Setup::default()
    };
    let call = desk.send(Command::Arrive(Arrival::new(setup, Origin::Recording))).unwrap();
    desk.act(call, Act::Repeat(true));
    desk.wait(100);
    assert!(desk.call(call).attempts.is_empty());
    desk.fail(call, Cause::Result(5));
    desk.wait(100);
    assert_eq!(desk.call(call).attempts.len(), 1, "not even retried");
}
