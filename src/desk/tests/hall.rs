//! Several desks at one picture: who has a call, and commands that come twice.

use super::*;

fn alive(bench: &mut Bench, desks: &[&str]) {
    bench.send(Command::Link(LinkNews::Desks(desks.iter().map(|desk| (*desk).into()).collect())));
}

fn hall() -> (Bench, CallId) {
    let mut bench = Bench::new();
    alive(&mut bench, &["desk 3", "desk 4"]);
    let call = bench.ring(NUMBER, TELIA);
    bench.send_as(&operator("desk 4"), Command::Act(call, Act::Take)).unwrap();
    (bench, call)
}

#[test]
fn another_desk_may_help_with_a_call_but_not_take_or_close_it() {
    let (mut bench, call) = hall();
    for act in [Act::Take, Act::Close, Act::MarkHungUp, Act::Give("desk 3".into())] {
        assert_eq!(
            bench.send_as(&operator("desk 3"), Command::Act(call, act)),
            Err(Refusal::Taken("desk 4".into()))
        );
    }
    bench.act(call, Act::Note("ambulance 12 is near".into()));
    assert_eq!(
        (bench.call(call).taken_by.as_deref(), bench.attention(call)),
        (Some("desk 4"), None)
    );
}

#[test]
fn a_call_is_handed_only_to_a_desk_that_is_there() {
    let (mut bench, call) = hall();
    let mut give =
        |desk: &str| bench.send_as(&operator("desk 4"), Command::Act(call, Act::Give(desk.into())));
    assert_eq!(give("desk 9"), Err(Refusal::NoSuchDesk("desk 9".into())));
    give("desk 3").unwrap();
    assert_eq!(bench.attention(call), Some(Attention::Given));
}

#[test]
fn rule_6_the_calls_of_a_dead_desk_are_flagged_and_can_be_taken() {
    let (mut bench, call) = hall();
    alive(&mut bench, &["desk 3"]);
    assert_eq!(bench.attention(call), Some(Attention::Orphaned));
    bench.act(call, Act::Take);
    assert_eq!(bench.call(call).taken_by.as_deref(), Some("desk 3"));
}

#[test]
fn a_call_or_a_note_that_is_sent_again_counts_once() {
    let mut bench = Bench::new();
    let arrival =
        Arrival { key: Some("switch 1".into()), ..Arrival::new(Setup::default(), Origin::Feed) };
    let [first, second] = [0, 1].map(|_| bench.send(Command::Arrive(arrival.clone())).unwrap());
    (0..2).for_each(|_| bench.act(first, Act::Note("on the jetty".into())));
    assert_eq!((second, bench.call(first).notes.len()), (first, 1));
}
