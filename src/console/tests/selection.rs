//! No key lands on another call than the one that was looked at (safety rule 7).

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};

use super::*;
use crate::call::{Ending, Setup};
use crate::desk::{Act, Actor, Arrival, Origin};

impl TestConsole {
    /// Three new calls, with the first selected.
    fn with_three_calls() -> (Self, [CallId; 3]) {
        let mut console = Self::new(120, 35);
        let calls = [NUMBER, ROAMER, "46701740699"].map(|it| console.desk.ring(it, TELIA));
        console.pause(5_000);
        (console, calls)
    }

    fn closed_by(&mut self, by: &Actor, call: CallId) -> &mut Self {
        self.desk.send_as(by, Command::Act(call, Act::Close)).unwrap();
        self.pause(0)
    }

    fn selected(&self) -> Option<CallId> {
        self.state.model.selection.call
    }

    fn is_untouched(&self, call: CallId) -> bool {
        self.desk.call(call).taken_by.is_none()
    }
}

#[test]
fn rule_7_a_call_that_others_close_stays_selected_and_takes_no_keys() {
    for (by, name) in [(operator("desk 4"), "desk 4"), (Actor::Pejl, "Pejl")] {
        let (mut console, [first, second, _]) = TestConsole::with_three_calls();
        let notice = format!("{name} closed +46 70 174 06 05");
        console.closed_by(&by, first).shows(&notice).desk.ring("46701740698", TELIA);
        for key in ["\r", "c", "p", "x", "u", "e"] {
            console.press(key).shows(&notice);
        }
        console.desk.wait(60);
        console.shows(&format!("CLOSED by {name}"));
        assert!(console.selected() == Some(first) && console.is_untouched(second));
        assert_eq!(console.press(ESC).selected(), Some(second));
    }
}

#[test]
fn the_arrows_go_on_from_where_a_closed_call_stood() {
    for (key, neighbour) in [("↑", 0), ("↓", 2)] {
        let (mut console, calls) = TestConsole::with_three_calls();
        console.press("↓").closed_by(&operator("desk 4"), calls[1]);
        assert_eq!(console.press(key).selected(), Some(calls[neighbour]));
    }
}

#[test]
fn rule_7_a_question_about_a_call_that_others_close_is_withdrawn_and_a_note_is_kept() {
    let (mut console, [first, second, third]) = TestConsole::with_three_calls();
    console.press("u").closed_by(&operator("desk 4"), first).press("\r");
    assert!(console.desk.call(first).hung_up.is_none() && console.is_untouched(second));
    console.press("↓eBy the ").closed_by(&operator("desk 4"), second).press("jetty\r");
    assert!(console.desk.call(second).notes.len() == 1 && console.is_untouched(third));
}

#[test]
fn rule_7_a_desk_that_comes_anew_without_the_selected_call_selects_no_other() {
    let (mut console, [first, second, _]) = TestConsole::with_three_calls();
    let mut without = console.desk.state.clone();
    without.forget(&[first].into());
    console.update(Input::Desk(without.into()));
    assert!(console.shows("no longer listed").press("\rc").is_untouched(second));
    console.update(Input::Desk(console.desk.state.clone().into()));
    assert!(!console.press("\r").is_untouched(first));
}

#[test]
fn rule_7_a_call_that_was_entered_here_long_ago_takes_no_selection() {
    let (mut console, [first, ..]) = TestConsole::with_three_calls();
    let setup = Setup { gt: TELIA.parse().ok(), ..Setup::default() };
    console.desk.send(Command::Arrive(Arrival::new(setup, Origin::Hand { reason: None })));
    console.desk.wait(60);
    assert_eq!(console.pause(0).selected(), Some(first));
}

#[test]
fn rule_7_a_doubled_key_after_closing_does_not_land_on_the_next_call() {
    let (mut console, [_, second, third]) = TestConsole::with_three_calls();
    console.type_at(100, "x\r\r").shows("+44 7700 900123 is selected now");
    assert!(console.is_untouched(second));

    for call in [second, third] {
        console.desk.send(Command::HangUp(call, Ending::HungUp));
    }
    console.press("cc\r↓cc\r↑").type_at(1_500, "x").pause(1_000).type_at(600, "x");
    assert!(console.pause(5_000).shows("Close the call?").desk.call(third).closed.is_none());
}

#[test]
fn rule_7_a_click_on_a_row_that_has_just_shifted_selects_nothing() {
    let (mut console, [first, second, third]) = TestConsole::with_three_calls();
    let screen = console.screen();
    let is_its_row = |row: &str| row.contains("900123") && row.contains("0:00");
    let click = TerminalEvent::Mouse(MouseEvent {
        kind: MouseEventKind::Down(MouseButton::Left),
        column: 10,
        row: screen.lines().position(is_its_row).unwrap() as u16,
        modifiers: KeyModifiers::NONE,
    });
    console.closed_by(&operator("desk 4"), second).pause(200).send(click.clone());
    assert_eq!(console.shows("Click again").selected(), Some(first));
    console.pause(500).send(click);
    assert_eq!(console.selected(), Some(third));
}

#[test]
fn a_call_that_is_picked_with_an_arrow_takes_keys_at_once_after_a_close() {
    let (mut console, [_, second, _]) = TestConsole::with_three_calls();
    console.press("x\r").type_at(10, "↑\r");
    assert!(!console.is_untouched(second));
}
