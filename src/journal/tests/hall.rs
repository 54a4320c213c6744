//! What a server in a hall keeps beside its records, and records that it takes back.

use super::*;
use crate::desk::{Actor, Command, Heard, Stamp};

fn note(stamp: u64, call: CallId, desk: &TestDesk) -> Heard {
    let command = Command::Act(call, Act::Note("on the jetty".into()));
    Heard::new(Stamp(stamp), desk.now, Actor::Pejl, command, None)
}

fn keep(heard: &Heard) -> Change {
    Change::Keep(heard.clone().into())
}

#[test]
fn what_was_heard_is_kept_in_order_until_it_is_settled() {
    let (desk, (_folder, mut store)) = (TestDesk::new(), Folder::holding(&[]));
    assert_eq!(store.unsettled().unwrap().heard, []);
    let heard = [u64::MAX, 7, 3].map(|stamp| note(stamp, 1.into(), &desk));
    store.write(&heard.each_ref().map(keep)).unwrap();
    store.write(&[Change::Settle(Stamp(7)), Change::Alias(1.into(), 2.into())]).unwrap();
    let Unsettled { heard: kept, aliases } = store.restore(desk.now).unwrap().unsettled;
    assert_eq!(kept, [heard[0].clone(), heard[2].clone()]);
    assert_eq!(aliases, [(1.into(), 2.into())]);
}

#[test]
fn what_was_heard_about_a_call_is_erased_with_it_and_outlasts_its_retraction() {
    let mut desk = TestDesk::new();
    let call = work(&mut desk, NUMBER, "a note");
    desk.act(call, Act::Close);
    let (_folder, mut store) = Folder::holding(&desk.records);
    store.write(&[keep(&note(1, call, &desk)), Change::Retract(desk.records.clone())]).unwrap();
    assert_eq!(found(&store, &Query::default()), []);
    assert_eq!(store.unsettled().unwrap().heard.len(), 1);

    store.write(&appended(&desk.records)).unwrap();
    store.erase(&[call], &by_kim()).unwrap();
    assert_eq!(store.unsettled().unwrap().heard, []);
}

#[test]
fn a_call_whose_closing_is_retracted_is_open_again() {
    let mut desk = TestDesk::new();
    let call = work(&mut desk, NUMBER, "a note");
    let before = desk.records.clone();
    desk.act(call, Act::Close);
    let (_folder, mut store) = Folder::holding(&desk.records);
    store.write(&[Change::Retract(desk.records[before.len()..].into())]).unwrap();
    assert_eq!(store.restore(desk.now).unwrap().records, before);
}

#[test]
fn the_end_of_a_call_whose_beginning_never_came_can_be_erased() {
    let mut desk = TestDesk::new();
    let call = work(&mut desk, NUMBER, "a note");
    let (_folder, store) = Folder::holding(&desk.records[1..]);
    assert_eq!(store.erasable(&Query::default()).unwrap(), (vec![call], 0));
}
