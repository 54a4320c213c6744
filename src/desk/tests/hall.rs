//! Several desks at one picture: who has a call, and commands that come twice.

use super::*;

fn alive(desk: &mut TestDesk, desks: &[&str]) {
    desk.send(Command::Link(LinkNews::Desks(desks.iter().map(|name| (*name).into()).collect())));
}

fn hall() -> (TestDesk, CallId) {
    let mut desk = TestDesk::new();
    alive(&mut desk, &["desk 3", "desk 4"]);
    let call = desk.ring(NUMBER, TELIA);
    desk.send_as(&operator("desk 4"), Command::Act(call, Act::Take)).unwrap();
    (desk, call)
}

#[test]
fn another_desk_may_help_with_a_call_but_not_take_or_close_it() {
    let (mut desk, call) = hall();
    for act in [Act::Take, Act::Close, Act::MarkHungUp, Act::Give("desk 3".into())] {
        assert_eq!(
            desk.send_as(&operator("desk 3"), Command::Act(call, act)),
            Err(Refusal::Taken("desk 4".into()))
        );
    }
    desk.act(call, Act::Note("ambulance 12 is near".into()));
    assert_eq!((desk.call(call).taken_by.as_deref(), desk.attention(call)), (Some("desk 4"), None));
}

#[test]
fn a_call_is_handed_only_to_a_desk_that_is_there() {
    let (mut desk, call) = hall();
    let mut give =
        |to: &str| desk.send_as(&operator("desk 4"), Command::Act(call, Act::Give(to.into())));
    assert_eq!(give("desk 9"), Err(Refusal::NoSuchDesk("desk 9".into())));
    give("desk 3").unwrap();
    assert_eq!(desk.attention(call), Some(Attention::Given));
}

#[test]
fn rule_6_the_calls_of_a_dead_desk_are_flagged_and_can_be_taken() {
    let (mut desk, call) = hall();
    alive(&mut desk, &["desk 3"]);
    assert_eq!(desk.attention(call), Some(Attention::Orphaned));
    desk.act(call, Act::Take);
    assert_eq!(desk.call(call).taken_by.as_deref(), Some("desk 3"));
}

#[test]
fn a_call_or_a_note_that_is_sent_again_counts_once() {
    let mut desk = TestDesk::new();
    let arrival =
        Arrival { key: Some("switch 1".into()), ..Arrival::new(Setup::default(), Origin::Feed) };
    let [first, second] = [0, 1].map(|_| desk.send(Command::Arrive(arrival.clone())).unwrap());
    (0..2).for_each(|_| desk.act(first, Act::Note("on the jetty".into())));
    assert_eq!((second, desk.call(first).notes.len()), (first, 1));
}
