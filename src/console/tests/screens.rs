//! Whole screens.

use proptest::prelude::*;

use super::*;
use crate::position::{Cause, Failure, Shape};

pub fn busy(cols: u16, rows: u16) -> TestConsole {
    let (mut console, call) = TestConsole::positioned(cols, rows);
    console.desk.wait(30);
    console.desk.locate(call, Shape::ellipse(samples::arc().point(), 300.0, 120.0, 60.0));
    let roamer = console.desk.ring(ROAMER, TELIA);
    console.desk.answer(roamer, Err(Failure::saying(Cause::Result(5), "ABSENT SUBSCRIBER")));
    let no_sim = console.desk.ring("", TELE2);
    console.desk.locate(no_sim, samples::circle(VAXHOLM, 900.0));
    console.desk.wait(1);
    console
}

#[test]
fn an_arc_at_the_smallest_size_in_both_glyph_sets() {
    let (mut console, _) = TestConsole::positioned(80, 24);
    insta::assert_snapshot!(format!("{}\n\n{}", console.screen(), console.press("b").screen()));
}

#[test]
fn a_busy_desk_on_a_wide_screen() {
    insta::assert_snapshot!(busy(160, 45).screen());
}

#[test]
fn a_failure_and_a_call_without_a_number() {
    let mut console = busy(80, 24);
    insta::assert_snapshot!(format!(
        "{}\n\n{}",
        console.press("↓").screen(),
        console.press("↓").screen()
    ));
}

#[test]
fn the_help_and_the_hand_over() {
    let (mut console, _) = TestConsole::positioned(80, 24);
    console.press("?").hides("…");
    insta::assert_snapshot!(format!(
        "{}\n\n{}",
        console.screen(),
        console.press(ESC).press("c").screen()
    ));
}

#[test]
fn a_small_screen_says_so_and_still_tells_of_calls() {
    busy(60, 10).shows("Too small").shows("3 calls waiting");
}

proptest! {
    #![proptest_config(samples::seeded(16))]

    #[test]
    fn any_keys_at_any_size_draw_a_screen_that_keeps_to_its_glyph_set(
        keys in "[a-z/?+\\-0-9\r\t\x1b↑↓←→å]{0,24}",
        size in prop_oneof![(1..80u16, 1..24u16), (80..180u16, 24..50u16)],
    ) {
        let mut console = busy(80, 24);
        console.press(&keys).send(TerminalEvent::Resize(size.0, size.1));
        console.state.model.look.ascii = true;
        let screen = console.screen();
        prop_assert!(screen.is_ascii(), "{screen}");
    }
}
