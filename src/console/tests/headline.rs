//! The point to pass on, as the operator sees it and hands it over.

use super::*;
use crate::desk::Event;
use crate::desk::LinkNews;
use crate::desk::tests::report;
use crate::position::{Cause, Occasion};

impl TestConsole {
    /// The text that `c` copies.
    fn hand_over(&mut self) -> String {
        self.press("c").press(ESC);
        let copied = |effect: &Effect| {
            if let Effect::Copy(text) = effect { Some(text.clone()) } else { None }
        };
        self.effects.iter().rev().find_map(copied).unwrap()
    }

    /// One call, taken, that has no fix yet.
    fn taken(cols: u16, rows: u16) -> (Self, CallId) {
        let mut console = Self::new(cols, rows);
        let call = console.desk.ring(NUMBER, TELIA);
        console.press("\r");
        (console, call)
    }

    /// A fix this far north-east of Vaxholm, 15 s on.
    fn then(&mut self, call: CallId, metres: f64, radius_m: f64) -> &mut Self {
        self.desk.wait(15);
        self.desk.locate(call, samples::circle(VAXHOLM.travel(45.0, metres), radius_m));
        self
    }
}

#[test]
fn the_panel_says_why_a_fix_leads_and_the_history_why_the_others_do_not() {
    let (mut console, call) = TestConsole::taken(80, 24);
    console.then(call, 900.0, 30.0).then(call, 0.0, 40.0).then(call, 150.0, 210.0);
    console.shows("±40 m").shows("From the mobile network; 1 later fix").hides("DISAGREE");
    console.press("h").shows("coarser").shows("best").shows("ruled out");
    console.press("↓").shows("Passed over for fix 2: this one is");
}

#[test]
fn motion_is_on_the_panel_the_map_the_hand_over_and_in_json() {
    let (mut console, call) = TestConsole::taken(80, 24);
    console.then(call, 0.0, 40.0).then(call, 330.0, 40.0).hides("km/h").then(call, 660.0, 40.0);
    console.shows("Moving NE at about 80 km/h").shows("↗ 80 km/h").press("b").shows("NE 80 km/h");
    assert!(console.hand_over().contains("Motion:       moving NE at about 80 km/h"));
    let motion =
        &crate::desk::json::call_record(console.desk.call(call), console.desk.now)["motion"];
    assert_eq!([&motion["speed_m_s"], &motion["heading_deg"]], [22.0, 45.0]);
    console.desk.wait(180);
    console.shows("Was moving NE").hides("NE 80 km/h");
}

#[test]
fn a_crossing_leads_under_pejls_name_and_is_drawn_with_its_arcs() {
    let (mut console, call) = TestConsole::taken(120, 35);
    for way in [0.0, 100.0, 100.0, 0.0] {
        console.desk.wait(10);
        console.desk.locate(call, samples::arc_from(way, 4_700.0));
    }
    console.shows("Crossing arcs; ").shows("Worked out by Pejl from 2 masts");
    assert_eq!(console.state.map.pane(&console.state.model, Rect::default()).scene.arcs.len(), 2);
    assert_eq!(console.desk.call(call).history().len(), 5, "repeats make no new crossing");
    let text = console.hand_over();
    assert!(text.contains("crossing arcs from fixes 1, 2") && text.contains("Worked out by Pejl"));
    console.press("h↑\r").shows("Fix 3, chosen").press("h↓\r").shows("Fix X1, chosen");
}

#[test]
fn the_callers_word_leads_the_hand_over_beside_the_best_fix_until_it_is_set_aside() {
    let (mut console, call) = TestConsole::taken(80, 24);
    console.then(call, 900.0, 200.0).press("k").shows("First mark the place");
    console
        .press("gVaxholm\r")
        .shows("k caller's place")
        .press("k")
        .shows("Pass on Vaxholm")
        .press("\r");
    console
        .then(call, 950.0, 20.0)
        .shows("Caller's word")
        .shows("Best fix, 910 m NE of here: ±20 m");
    insta::assert_snapshot!(console.hand_over());
    console.press("k\r").shows(" Where ").press("h↓").shows("C1").shows("Stated by the caller");
}

#[test]
fn the_history_says_in_full_that_a_point_has_no_known_accuracy() {
    for glyphs in ["", "b"] {
        let (mut console, _) = TestConsole::positioned(80, 24);
        let screen = console.press(glyphs).press("i→→k\rh").screen();
        let row = screen.lines().find(|row| row.contains("C1 1")).unwrap();
        assert!(row.contains("point    accuracy unknown") && row.contains("chosen"), "{row}");
    }
}

#[test]
fn rule_7_a_stray_word_does_not_move_the_caller() {
    let (mut console, call) = TestConsole::positioned(80, 24);
    console.type_at(150, "vik\r").press(ESC).press(ESC);
    assert_eq!(console.desk.call(call).chosen, None);
    console.press("i→→k\r").shows("Caller's word").hides("Cursor");
}

#[test]
fn a_better_fix_brings_a_closed_call_back_with_the_bell_and_the_distance() {
    let (mut console, call) = TestConsole::taken(80, 24);
    console.then(call, 0.0, 900.0).hand_over();
    console.press("px\r").shows("No calls").effects.clear();
    console.desk.locate(call, samples::circle(VAXHOLM.travel(45.0, 340.0), 12.0));
    insta::assert_snapshot!(console.screen());
    assert_eq!(console.effects, [Effect::Bell]);
    console
        .press("x")
        .shows("without passing it on")
        .press("n\r")
        .hides("BETTER")
        .shows("This is a better fix");
    console.hand_over();
    console.hides("better fix");
}

#[test]
fn rule_7_a_better_fix_takes_no_selection() {
    let (mut console, call) = TestConsole::taken(160, 45);
    console.then(call, 0.0, 900.0).hand_over();
    let other = console.desk.ring(ROAMER, TELIA);
    console.press("\t\r").then(call, 340.0, 12.0);
    console
        .shows("BETTER FIX  +46 70 174 06 05  ±12 m, 340 m NE of the point handed over")
        .shows("Tab goes to it");
    assert_eq!(console.state.model.selection.call, Some(other));
    console.press("\tx\r").hides("174 06 05  467050");
}

#[test]
fn a_failed_attempt_on_the_screen_hands_over_the_headline_and_says_that_it_failed() {
    let (mut console, call) = TestConsole::positioned(80, 24);
    console.desk.fail(call, Cause::Result(5));
    let text = console.press("h↑").shows("Attempt 2").hand_over();
    assert!(text.contains("±830 m") && text.contains("The latest request failed."), "{text}");
}

#[test]
fn a_hand_over_says_called_only_of_a_call() {
    let mut console = TestConsole::new(80, 24);
    console.desk.push(Occasion::Handset, report(NUMBER, Ok(samples::arc().into())));
    assert!(console.hand_over().contains("\nReported:     2026-12-20 10:57:00"));
    console.desk.wait(9);
    console.desk.ring(NUMBER, TELIA);
    assert!(console.hand_over().contains("\nCalled:       2026-12-20 10:57:09"));
    console.press("n0701740606\r\r\r\r").press(ESC);
    assert!(console.hand_over().contains("\nEntered:"));
}

#[test]
fn a_redial_hands_over_the_first_calls_fix_until_it_has_one_as_good() {
    let (mut console, first) = TestConsole::taken(80, 24);
    console.then(first, 0.0, 20.0).desk.wait(8);
    let second = console.desk.ring(NUMBER, TELIA);
    insta::assert_snapshot!(console.press("\t").hand_over());
    assert!(console.then(second, 300.0, 900.0).hand_over().contains("Earlier fix"));
    assert!(!console.then(second, 0.0, 40.0).hand_over().contains("Earlier"));
}

#[test]
fn a_networks_clock_is_told_of_on_the_status_line_and_not_with_each_fix() {
    let (mut console, call) = TestConsole::taken(80, 24);
    console.desk.answer(call, Ok(console.desk.fix(samples::arc(), -600)));
    console.desk.wait(7);
    console.shows("Telia ok, clock off").shows("at least 7 s old").hides("sender's clock");
    assert!(console.hand_over().contains("The sender's clock is 10 min ahead of ours"));
    console.press("d  ").shows("Its clock is 10 min ahead of ours");
}

#[test]
fn a_desk_in_a_hall_ages_fixes_by_the_halls_clock() {
    let (mut console, call) = TestConsole::taken(80, 24);
    console.desk.send(Command::Link(LinkNews::Desks(vec!["desk 3".into()])));
    console.then(call, 0.0, 40.0).desk.now -= SignedDuration::from_mins(10);
    console.shows(" 0 s old").desk.now += SignedDuration::from_secs(20);
    console.shows(" 20 s old").desk.now -= SignedDuration::from_mins(10);
    console.shows(" 20 s old");
}

/// The screen at the end of a replay.
fn replayed(records: Vec<Record>) -> TestConsole {
    let mut console = TestConsole::new(120, 35);
    let steps = records.len();
    let mut replay =
        Replay::new(TestConsole::new(120, 35).state, records, crate::journal::describe);
    for _ in 0..steps {
        replay.take(Input::Terminal(TerminalEvent::Key(KeyCode::Char('.').into())));
    }
    (console.desk.now, console.state) = (replay.console.model.time.now, replay.console);
    console
}

#[test]
fn a_replay_keeps_the_order_of_a_call_in_which_the_clock_went_back() {
    let (mut desk, place) =
        (TestDesk::new(), |metres| samples::circle(VAXHOLM.travel(0.0, metres), 40.0));
    let call = desk.ring(NUMBER, TELIA);
    desk.locate(call, place(0.0));
    desk.now -= SignedDuration::from_hours(1);
    desk.wait(30);
    desk.locate(call, place(500.0));
    replayed(desk.records).shows("550 m N of Vaxholm").shows(" 0 s old").hides("worked out anew");
}

#[test]
fn a_replay_says_when_the_headline_was_not_recorded() {
    let mut desk = TestDesk::new();
    let call = desk.ring(NUMBER, TELIA);
    desk.locate(call, samples::arc());
    desk.records.retain(|record| !matches!(record.event, Event::Weighed { .. }));
    replayed(desk.records).shows("Headline worked out anew");
}

#[test]
fn a_redial_says_when_it_betters_what_the_first_call_handed_over() {
    let (mut console, first) = TestConsole::taken(160, 45);
    console.then(first, 0.0, 900.0).hand_over();
    let second = console.press("x\r").desk.ring(NUMBER, TELIA);
    console.then(second, 100.0, 800.0).hides("A better fix");
    console
        .then(second, 340.0, 12.0)
        .shows("A better fix than the earlier call's: 340 m NE")
        .hand_over();
    console.hides("A better fix");
}
