//! Taking back the mark of a hang-up.

use super::*;
use crate::position::samples;

fn marked() -> (TestDesk, CallId) {
    let mut desk = TestDesk::new();
    let call = desk.ring(NUMBER, TELIA);
    desk.locate(call, samples::arc());
    desk.act(call, Act::MarkHungUp);
    (desk, call)
}

fn undo(desk: &mut TestDesk, call: CallId) -> Result<(), Refusal> {
    desk.send_as(&operator("desk 3"), Command::Act(call, Act::UndoHungUp)).map(drop)
}

fn restart(desk: &mut TestDesk) {
    desk.state = Desk::restored(site().into(), &desk.records);
}

#[test]
fn repeating_resumes_with_a_restart_before_and_after() {
    let (mut desk, call) = marked();
    desk.wait(10);
    restart(&mut desk);
    assert_eq!((desk.plan(call), undo(&mut desk, call)), (Plan::Ended, Ok(())));
    restart(&mut desk);
    desk.wait(20);
    assert_eq!((desk.call(call).hung_up, desk.call(call).attempts.len()), (None, 2));
}

#[test]
fn a_release_that_comes_after_the_mark_stands() {
    let released = || Ending::by(true, None);
    let releases: [&dyn Fn(CallId) -> Command; 3] = [
        &|call| Command::HangUp(call, Ending::HungUp),
        &|call| Command::Signal(call, Progress { round: 0, step: Step::Ended(released()) }),
        &|_| {
            Command::Push(push(Occasion::Release, report(NUMBER, Ok(samples::arc().into()))).into())
        },
    ];
    for release in releases {
        let (mut desk, call) = marked();
        desk.send(release(call));
        assert_eq!((undo(&mut desk, call), desk.attention(call)), (Err(Refusal::Released), None));
    }
}

#[test]
fn a_mark_does_not_make_an_earlier_release_undoable() {
    let mut desk = TestDesk::new();
    let call = desk.ring(NUMBER, TELIA);
    desk.send(Command::HangUp(call, Ending::HungUp));
    desk.act(call, Act::MarkHungUp);
    assert_eq!(undo(&mut desk, call), Err(Refusal::Released));
}

#[test]
fn rule_13_an_old_mark_stands() {
    let (mut desk, call) = marked();
    desk.wait(600);
    assert_eq!(undo(&mut desk, call), Err(Refusal::MarkedLongAgo));
}

#[test]
fn in_a_hall_only_the_desk_that_has_the_call_undoes() {
    let (mut desk, call) = marked();
    desk.send(Command::Link(LinkNews::Desks(vec!["desk 3".into(), "desk 4".into()])));
    let refused = desk.send_as(&operator("desk 4"), Command::Act(call, Act::UndoHungUp));
    assert_eq!(refused, Err(Refusal::Taken("desk 3".into())));
}

#[test]
fn a_hall_that_has_lost_the_records_is_told_of_the_undoing_too() {
    let (mut desk, call) = marked();
    desk.wait(5);
    undo(&mut desk, call).unwrap();
    let mut hall = Desk::new(site().into());
    let hung_up = retell(&desk.records, &[]).into_iter().map(|heard| {
        hall.take_in(&heard, desk.now).unwrap();
        hall.call(call).unwrap().hung_up.is_some()
    });
    assert!(Vec::from_iter(hung_up).ends_with(&[true, false]));
}
