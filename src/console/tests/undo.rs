//! Taking back a close or a hang-up.

use super::*;
use crate::call::Ending;
use crate::desk::Plan;

#[test]
fn a_close_and_then_a_hang_up_are_undone_on_their_own_call_and_repeating_resumes() {
    let (mut console, call) = TestConsole::positioned(80, 24);
    console.desk.ring(ROAMER, TELIA);
    console.press("u\r").shows("as hung up. z undoes that.");
    console.press("x\r").shows("Closed +46 70 174 06 05. z undoes that.");
    console.press("z").shows("+46 70 174 06 05 is open again");
    assert_eq!(console.desk.plan(call), Plan::Ended);
    console.press("z").shows("no longer marked as hung up");
    assert!(matches!(console.desk.plan(call), Plan::Due { .. }));
    console.press("z").shows("nothing to undo");
}

#[test]
fn a_hang_up_that_the_line_has_confirmed_is_not_undone() {
    let (mut console, call) = TestConsole::positioned(80, 24);
    console.press("u\r").desk.send(Command::HangUp(call, Ending::HungUp));
    assert!(console.press("z").shows("cannot be undone").desk.call(call).hung_up.is_some());
}

#[test]
fn a_call_that_another_desk_has_closed_is_reopened() {
    let (mut console, call) = TestConsole::positioned(80, 24);
    console.desk.send_as(&operator("desk 4"), Command::Act(call, crate::desk::Act::Close)).unwrap();
    assert!(console.press("z").desk.call(call).closed.is_none());
}

#[test]
fn two_closes_are_undone_in_turn() {
    let (mut console, _) = TestConsole::positioned(80, 24);
    console.desk.ring(ROAMER, TELIA);
    console.press("x\rx\r").shows("No calls").press("zz");
    assert_eq!(console.desk.state.open_calls().len(), 2);
}

#[test]
fn rule_7_undoing_another_calls_hang_up_leaves_the_selection() {
    let (mut console, first) = TestConsole::positioned(80, 24);
    let second = console.desk.ring(ROAMER, TELIA);
    console.press("u\r↓z").shows("174 06 05 is no longer marked");
    assert!(
        console.state.model.selection.call == Some(second)
            && console.desk.call(first).hung_up.is_none()
    );
}
