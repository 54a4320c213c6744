//! Calls with no GT, whose cell picks the network.

use super::*;
use crate::position::samples::arc;

const UNKNOWN: Cause = Cause::Result(4);

fn asked(desk: &TestDesk, call: CallId) -> Vec<&str> {
    desk.call(call)
        .attempts
        .iter()
        .map(|it| it.question.as_ref().unwrap().network.as_str())
        .collect()
}

#[test]
fn the_cells_code_picks_the_network_unless_there_is_a_gt() {
    let mut desk = TestDesk::new();
    let by_cell = desk.arrive(through_cell("24007"));
    let by_gt = desk.arrive(Setup { gt: TELIA.parse().ok(), ..through_cell("24007") });
    let unknown = desk.arrive(through_cell("240007"));
    assert_eq!([by_cell, by_gt].map(|call| asked(&desk, call)), [["Tele2"], ["Telia"]]);
    let picked = |call| desk.state.site().picked_by(desk.call(call));
    assert_eq!([by_cell, by_gt].map(picked), [PickedBy::Cell, PickedBy::Gt]);
    assert_eq!(desk.plan(unknown), Plan::Blocked(Obstacle::UnknownNetwork));
    assert!(desk.call(by_cell).setup.warnings().is_empty());
}

#[test]
fn networks_that_share_a_code_take_turns_until_one_knows_the_caller() {
    let mut desk = TestDesk::new();
    let call = desk.arrive(through_cell(SHARED));
    desk.fail(call, UNKNOWN);
    assert_eq!(asked(&desk, call), ["Telia", "Tele2"], "the next is asked at once");
    desk.fail(call, UNKNOWN);
    assert!(matches!(desk.plan(call), Plan::Due { at, .. } if at > desk.now));
    desk.wait(2);
    desk.fail(call, Cause::Unreachable);
    desk.locate(call, arc());
    assert_eq!(desk.state.site().picked_by(desk.call(call)), PickedBy::Answer);

    desk.wait(30);
    desk.fail(call, UNKNOWN);
    desk.wait(2);
    assert_eq!(asked(&desk, call), ["Telia", "Tele2", "Telia", "Tele2", "Tele2", "Tele2"]);
    assert_eq!(desk.call(call).network.as_deref(), Some("Tele2"));
}

#[test]
fn a_network_that_refuses_for_good_loses_its_turn() {
    let mut desk = TestDesk::new();
    let call = desk.arrive(through_cell(SHARED));
    desk.fail(call, Cause::Result(3));
    desk.fail(call, UNKNOWN);
    desk.wait(2);
    desk.fail(call, Cause::Result(202));
    assert_eq!(
        (asked(&desk, call), desk.plan(call)),
        (vec!["Telia", "Tele2", "Tele2"], Plan::Refused)
    );
}

#[test]
fn the_operators_choice_ends_the_turns() {
    let mut desk = TestDesk::new();
    let call = desk.arrive(through_cell(SHARED));
    desk.act(call, Act::ChooseNetwork("Telia".into()));
    desk.fail(call, UNKNOWN);
    desk.wait(2);
    assert_eq!(asked(&desk, call), ["Telia", "Telia"]);
}
