//! The alert for a better fix after the hand-over (safety rule 5).

use super::*;
use crate::position::samples::{VAXHOLM, circle};
use crate::position::{FixId, Source};

impl TestDesk {
    fn hand_over(&mut self, id: CallId) {
        let (fix, best) =
            (self.call(id).headline().map(|it| it.id), self.call(id).best().map(|it| it.id));
        self.act(id, Act::HandOver { text: String::new(), fix, best });
    }

    /// A fix this far east of Vaxholm, 15 s on.
    fn then(&mut self, call: CallId, east_m: f64, radius_m: f64) {
        self.wait(15);
        self.locate(call, circle(VAXHOLM.travel(90.0, east_m), radius_m));
    }

    /// The distance in each alert so far.
    fn alerts(&self) -> Vec<Option<f64>> {
        let distance = |record: &Record| match record.event {
            Event::BetterFix { distance_m, .. } => Some(distance_m),
            _ => None,
        };
        self.records.iter().filter_map(distance).collect()
    }
}

fn handed_over(radius_m: f64) -> (TestDesk, CallId) {
    let mut desk = TestDesk::new();
    let call = desk.ring(NUMBER, TELIA);
    desk.then(call, 0.0, radius_m);
    desk.hand_over(call);
    (desk, call)
}

fn late_handset_fix(desk: &mut TestDesk) {
    let fix = Fix { source: Source::Aml, ..desk.fix(circle(VAXHOLM.travel(90.0, 340.0), 12.0), 0) };
    desk.push(Occasion::Handset, report(NUMBER, Ok(fix)));
}

#[test]
fn only_a_much_smaller_fix_or_one_that_rules_the_point_out_rings_and_only_once() {
    for (handed_m, east_m, radius_m, rings) in [
        (900.0, 0.0, 200.0, true),
        (900.0, 100.0, 500.0, false),
        (200.0, 300.0, 100.0, true),
        (200.0, 450.0, 200.0, false),
        (200.0, 900.0, 200.0, true),
        (20.0, 5.0, 5.0, false),
    ] {
        let (mut desk, call) = handed_over(handed_m);
        (0..8).for_each(|_| desk.then(call, east_m, radius_m));
        assert_eq!(
            desk.alerts(),
            Vec::from_iter(rings.then_some(Some(east_m))),
            "{handed_m} {east_m}"
        );
    }
}

#[test]
fn the_first_fix_rings_after_a_hand_over_without_one() {
    let mut desk = TestDesk::new();
    let call = desk.ring(NUMBER, TELIA);
    desk.hand_over(call);
    desk.then(call, 0.0, 3_000.0);
    assert_eq!(desk.alerts(), [None]);
}

#[test]
fn a_fix_that_overtakes_the_hand_over_rings_and_one_that_was_passed_over_knowingly_does_not() {
    for (best, alerts) in [(None, 1), (Some(FixId::Attempt(2)), 0)] {
        let mut desk = TestDesk::new();
        let call = desk.ring(NUMBER, TELIA);
        desk.then(call, 0.0, 900.0);
        desk.then(call, 0.0, 20.0);
        desk.act(call, Act::HandOver { text: String::new(), fix: Some(FixId::Attempt(1)), best });
        assert_eq!(desk.alerts().len(), alerts);
    }
}

#[test]
fn a_closed_call_comes_back_is_not_positioned_and_cannot_be_closed_unseen() {
    let (mut desk, call) = handed_over(900.0);
    desk.act(call, Act::Close);
    desk.wait(60);
    late_handset_fix(&mut desk);
    assert_eq!(desk.state.attention(desk.call(call), "desk 3"), Some(Attention::BetterFix));
    assert_eq!((desk.state.open_calls().len(), desk.plan(call)), (1, Plan::Off));
    assert_eq!(
        desk.send_as(&operator("desk 3"), Command::Act(call, Act::Close)),
        Err(Refusal::BetterFix)
    );
    desk.hand_over(call);
    assert_eq!(desk.state.attention(desk.call(call), "desk 3"), None);
}

#[test]
fn a_moving_caller_rings_once_on_leaving_and_once_on_arriving() {
    for hands_over_again in [false, true] {
        let (mut desk, call) = handed_over(40.0);
        for step in 1..=20 {
            desk.then(call, 330.0 * f64::from(step), 40.0);
            if hands_over_again && step < 10 {
                desk.hand_over(call);
            }
        }
        assert_eq!(desk.alerts(), [Some(330.0)]);
        (0..10).for_each(|_| desk.then(call, 6_600.0, 40.0));
        assert_eq!(desk.alerts().len(), 2);
    }
}

#[test]
fn a_caller_who_hangs_up_on_the_move_rings_with_the_last_place() {
    let (mut desk, call) = handed_over(40.0);
    (1..=4).for_each(|step| desk.then(call, 330.0 * f64::from(step), 40.0));
    desk.send(Command::HangUp(call, Ending::HungUp));
    assert_eq!(desk.alerts(), [Some(330.0), Some(1_320.0)]);
}

#[test]
fn in_a_hall_it_goes_to_the_desk_that_handed_over_or_to_all_if_that_is_gone() {
    let (mut desk, call) = handed_over(900.0);
    let desks = ["desk 1", "desk 2", "desk 3"];
    let present = |count| {
        Command::Link(LinkNews::Desks(desks[..count].iter().map(|it| it.to_string()).collect()))
    };
    let told = |desk: &TestDesk| {
        desks.map(|it| desk.state.attention(desk.call(call), it) == Some(Attention::BetterFix))
    };
    desk.send(present(3));
    desk.act(call, Act::Give("desk 1".into()));
    late_handset_fix(&mut desk);
    assert_eq!(told(&desk), [false, false, true]);
    desk.send(present(2));
    assert_eq!(told(&desk), [true; 3]);
}

#[test]
fn after_the_hang_up_every_fix_that_rules_the_point_out_rings() {
    let (mut desk, call) = handed_over(40.0);
    desk.send(Command::HangUp(call, Ending::HungUp));
    for east_m in [400.0, 900.0] {
        desk.then(call, east_m, 40.0);
        desk.hand_over(call);
    }
    assert_eq!(desk.alerts(), [Some(400.0), Some(500.0)]);
}

#[test]
fn the_first_fix_to_rule_out_the_callers_word_rings() {
    let mut desk = TestDesk::new();
    let call = desk.ring(NUMBER, TELIA);
    desk.then(call, 0.0, 200.0);
    desk.act(call, Act::StatePlace { at: VAXHOLM.travel(90.0, 350.0), name: None, along: vec![] });
    desk.hand_over(call);
    [200.0, 80.0, 50.0].into_iter().for_each(|radius_m| desk.then(call, 0.0, radius_m));
    assert_eq!(desk.alerts(), [Some(350.0)]);
}

#[test]
fn an_alert_that_turns_out_wrong_is_followed_by_another() {
    let (mut desk, call) = handed_over(100.0);
    desk.then(call, 900.0, 100.0);
    (0..6).for_each(|_| desk.then(call, 0.0, 100.0));
    assert_eq!(desk.alerts(), [Some(900.0), Some(0.0)]);
    assert!(desk.call(call).better_fix_in_words().unwrap().ends_with("after all"));
}

#[test]
fn a_speed_that_was_stated_once_does_not_hide_the_arrival() {
    let (mut desk, call) = handed_over(40.0);
    let driving =
        Fix { source: Source::Aml, speed_m_s: Some(22.0), ..desk.fix(circle(VAXHOLM, 30.0), 0) };
    desk.push(Occasion::Handset, report(NUMBER, Ok(driving)));
    desk.wait(60);
    desk.then(call, 1_500.0, 500.0);
    desk.wait(120);
    (0..6).for_each(|_| desk.then(call, 6_000.0, 500.0));
    assert_eq!(desk.alerts(), [Some(1_500.0), Some(6_000.0)]);
}
