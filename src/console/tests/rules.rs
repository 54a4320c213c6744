//! The safety rules, as they show on the screen.

use super::*;
use crate::call::{Ending, Network};
use crate::desk::tests::{report, site};
use crate::desk::{LinkNews, Reply, Site};
use crate::position::LatLon;
use crate::position::{Address, Cause, Failure, Fix, Report, Shape, Warning};

#[test]
fn rule_2_what_is_not_known_is_said() {
    let mut console = TestConsole::new(80, 24);
    let call = console.desk.ring(NUMBER, TELIA);
    console.desk.answer(call, Ok(Shape::Point { at: VAXHOLM }.into()));
    console.shows("accuracy unknown").shows("confidence not stated").shows("age unknown");
    console.press("m").shows("accuracy unknown").shows("not stated").shows("age unknown");
}

#[test]
fn rule_2_warnings_that_do_not_fit_are_announced_and_can_be_read() {
    let (mut console, call) = TestConsole::positioned(80, 24);
    let warnings = vec![
        Warning::StopAngleUnconfirmed,
        Warning::CellDatabase,
        Warning::Intermediate,
        Warning::QualityNotMet,
        Warning::AxesSwapped,
        Warning::NoOrientation,
        Warning::CutOff,
    ];
    console.desk.answer(call, Ok(Fix { warnings, ..console.desk.fix(samples::arc(), 0) }));
    console
        .shows("More warnings: press d")
        .shows("±830 m")
        .press("d")
        .shows("cut off after this position");
}

#[test]
fn rule_5_a_fix_that_disagrees_is_drawn_with_the_headline() {
    let (mut console, call) = TestConsole::positioned(160, 45);
    console.desk.wait(10);
    console.desk.locate(call, samples::circle(VAXHOLM.travel(200.0, 4_000.0), 300.0));
    console.shows("DISAGREE: fix 1 lies 5.2 km NE");
    assert_eq!(console.press("m").screen().matches("fix 1").count(), 2, "on the map and in words");
}

#[test]
fn rule_6_a_hang_up_keeps_its_band_until_it_is_seen() {
    let (mut console, call) = TestConsole::positioned(80, 24);
    console.hides("NEW CALL").desk.send(Command::HangUp(call, Ending::HungUp));
    console.desk.wait(3_600);
    console.shows("HUNG UP  +46 70 174 06 05").press("\r").hides("HUNG UP").shows("hung up");
}

#[test]
fn rule_7_a_new_call_is_announced_even_over_a_dialog_but_takes_no_selection() {
    let (mut console, first) = TestConsole::positioned(80, 24);
    console.effects.clear();
    console.press("eon the jetty").desk.ring(ROAMER, TELIA);
    console.shows("NEW CALL  +44 7700 900123").press("\r").shows("on the jetty");
    assert_eq!(
        (console.state.model.selection.call, &console.effects[..]),
        (Some(first), &[Effect::Bell][..])
    );
}

#[test]
fn rule_7_a_new_fix_moves_the_map_unless_it_was_panned_by_hand() {
    let (mut console, call) = TestConsole::positioned(80, 24);
    let mut view_after_fix = |keys: &str, metres: f64| {
        let before = console.press(keys).view();
        console.desk.wait(900);
        console.desk.locate(call, samples::circle(VAXHOLM.travel(90.0, metres), 100.0));
        console.catch_up();
        (before, console.view())
    };
    let (before, after) = view_after_fix("", 9_000.0);
    assert_ne!(before.centre, after.centre);
    let (before, after) = view_after_fix("4", 60_000.0);
    assert_eq!(before, after);
    console.shows("panned: f fits").shows(" caller ").press("f").hides(" caller ");
}

#[test]
fn rule_9_off_the_map_there_is_still_a_shape_a_grid_a_scale_and_coordinates() {
    let mut console = TestConsole::new(80, 24);
    let call = console.desk.ring(NUMBER, TELIA);
    console.desk.locate(call, samples::circle(LatLon::new(88.0, 179.999), 2_000.0));
    console
        .shows("no map here")
        .shows("░X░")
        .shows("88°N")
        .shows("km ─")
        .shows("88°00.000′N 179°59.940′E");
}

#[test]
fn rule_10_a_fault_is_on_the_status_line_however_many_networks_there_are() {
    let networks =
        (1..=9).map(|n| Network { name: format!("Network {n}"), ..Network::default() }).collect();
    let files = MapFiles { tiles: Some("missing.pmtiles".into()), ..MapFiles::default() };
    let mut console = TestConsole::with(TestDesk::at(Site { networks, ..site() }), files, 80, 24);
    let probed =
        |main| Command::Link(LinkNews::Probed { network: "Network 9".into(), main, standby: None });
    console.desk.send(probed(Some(Cause::Unreachable.into())));
    console.desk.wait(86_400);
    let status = |console: &mut TestConsole| console.screen().lines().next().unwrap().to_owned();
    assert!(
        status(&mut console).contains("Network 9 DOWN")
            && status(&mut console).contains("map FAULT")
    );
    console.desk.send(probed(None));
    assert!(!status(&mut console).contains("DOWN"));
}

#[test]
fn rule_11_one_simulated_answer_marks_its_own_call_and_no_real_one_beside_or_after_it() {
    let mut console = TestConsole::new(80, 24);
    let call = console.desk.ring(NUMBER, TELIA);
    let reply = Reply {
        reports: vec![report(NUMBER, Err(Cause::Empty.into()))],
        simulated: true,
        ..Reply::default()
    };
    console.hides("EXERCISE").desk.send(Command::Reply { call, attempt: 1, reply });
    assert!(console.screen().lines().next().unwrap().contains("EXERCISE"));
    console.desk.ring("46701740699", TELIA);
    let screen = console.press("\t").screen();
    let marked: Vec<&str> = screen.lines().filter(|row| row.contains("EXERCISE")).collect();
    assert!(matches!(marked[..], [row] if row.contains("174 06 05")), "{screen}");
    console.press("c").shows("174 06 99").hides("not a real emergency");
}

#[test]
fn rule_11_a_simulated_place_is_neither_near_a_real_call_nor_its_earlier_one() {
    let related = |simulated| {
        let mut console = TestConsole::new(80, 24);
        let place = samples::circle(samples::VAXHOLM, 40.0);
        let first = console.desk.ring(NUMBER, TELIA);
        let reports = vec![report(NUMBER, Ok(console.desk.fix(place.clone(), 0)))];
        let reply = Reply { reports, simulated, ..Reply::default() };
        console.desk.send(Command::Reply { call: first, attempt: 1, reply });
        let [witness, again] =
            ["46701740699", NUMBER].map(|number| console.desk.ring(number, TELIA));
        console.desk.locate(witness, place);
        console.screen();
        let calls = &console.state.model.calls;
        let [witness, again] = [witness, again].map(|id| calls.desk.call(id).unwrap());
        (calls.desk.nearby(witness).count(), calls.earlier_fixes(again).len())
    };
    assert_eq!([false, true].map(related), [(1, 1), (0, 0)]);
}

#[test]
fn rule_12_text_from_outside_stays_text() {
    let nasty = "a\x1b[2J\u{9b}\u{202e}\x07z";
    let mut console = TestConsole::new(160, 45);
    let call = console.desk.ring(NUMBER, TELIA);
    let address = Address {
        name: Some(nasty.into()),
        lines: vec![],
        parts: vec![(nasty.into(), nasty.into())],
    };
    console.desk.reply(
        call,
        1,
        vec![Report { address, ..report(NUMBER, Err(Failure::saying(Cause::Result(5), nasty))) }],
    );
    console.press("e").send(TerminalEvent::Paste(nasty.into()));
    for keys in ["", "\r", "d", "\x1bc"] {
        let screen = console.press(keys).screen();
        assert!(
            screen.contains("a�[2J") && !screen.contains(['\x1b', '\u{9b}', '\u{202e}', '\x07']),
            "{screen}"
        );
    }
    assert!(matches!(console.effects.last(), Some(Effect::Copy(text)) if !text.contains('\x1b')));
}

#[test]
fn rule_12_no_colour_means_none_and_colour_adds_no_words() {
    let (mut console, _) = TestConsole::positioned(80, 24);
    let is_uncoloured = |cell: &ratatui::buffer::Cell| (cell.fg, cell.bg) == Default::default();
    assert!(console.buffer().content.iter().all(is_uncoloured));
    let plain = console.press("b").screen();
    assert!(!console.press("t").buffer().content.iter().any(is_uncoloured));
    let words = |screen: &str| {
        screen
            .split(|c: char| !c.is_alphanumeric())
            .filter(|word| word.len() > 1)
            .map(String::from)
            .collect::<Vec<_>>()
    };
    assert_eq!(words(&console.screen()), words(&plain));
}

#[test]
fn rule_13_positioning_long_after_the_hang_up_asks_for_a_reason() {
    let (mut console, call) = TestConsole::positioned(80, 24);
    console.desk.send(Command::HangUp(call, Ending::HungUp));
    console.desk.wait(600);
    console.press("p").shows("hung up 10 min ago. Why position");
    assert_eq!(console.desk.call(call).attempts.len(), 1);
    let call = console.press("Police search\r").desk.call(call);
    assert_eq!((call.attempts.len(), call.reason.as_deref()), (2, Some("Police search")));
}
