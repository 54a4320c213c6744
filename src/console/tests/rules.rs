//! The safety rules, as they show on the screen.

use super::*;
use crate::call::{Ending, Network};
use crate::desk::tests::{report, site};
use crate::desk::{LinkNews, Reply, Site};
use crate::position::LatLon;
use crate::position::{Address, Cause, Failure, Fix, Report, Shape, Warning};

#[test]
fn rule_2_what_is_not_known_is_said() {
    let mut rig = Rig::new(80, 24);
    let call = rig.bench.ring(NUMBER, TELIA);
    rig.bench.answer(call, Ok(Shape::Point { at: VAXHOLM }.into()));
    rig.shows("accuracy unknown").shows("confidence not stated").shows("age unknown");
    rig.press("m").shows("accuracy unknown").shows("not stated").shows("age unknown");
}

#[test]
fn rule_2_warnings_that_do_not_fit_are_announced_and_can_be_read() {
    let (mut rig, call) = Rig::positioned(80, 24);
    let warnings = vec![
        Warning::StopAngleUnconfirmed,
        Warning::CellDatabase,
        Warning::Intermediate,
        Warning::QualityNotMet,
        Warning::AxesSwapped,
        Warning::NoOrientation,
        Warning::CutOff,
    ];
    rig.bench.answer(call, Ok(Fix { warnings, ..rig.bench.fix(samples::arc(), 0) }));
    rig.shows("More warnings: press d")
        .shows("±830 m")
        .press("d")
        .shows("cut off after this position");
}

#[test]
fn rule_5_a_fix_that_disagrees_is_drawn_with_the_headline() {
    let (mut rig, call) = Rig::positioned(160, 45);
    rig.bench.wait(10);
    rig.bench.locate(call, samples::circle(VAXHOLM.travel(200.0, 4_000.0), 300.0));
    rig.shows("DISAGREE: fix 1 lies 5.2 km NE");
    assert_eq!(rig.press("m").screen().matches("fix 1").count(), 2, "on the map and in words");
}

#[test]
fn rule_6_a_hang_up_keeps_its_band_until_it_is_seen() {
    let (mut rig, call) = Rig::positioned(80, 24);
    rig.hides("NEW CALL").bench.send(Command::HangUp(call, Ending::HungUp));
    rig.bench.wait(3_600);
    rig.shows("HUNG UP  +46 70 174 06 05").press("\r").hides("HUNG UP").shows("hung up");
}

#[test]
fn rule_7_a_new_call_is_announced_even_over_a_dialog_but_takes_no_selection() {
    let (mut rig, first) = Rig::positioned(80, 24);
    rig.effects.clear();
    rig.press("eon the jetty").bench.ring(ROAMER, TELIA);
    rig.shows("NEW CALL  +44 7700 900123").press("\r").shows("on the jetty");
    assert_eq!(
        (rig.console.model.selection.call, &rig.effects[..]),
        (Some(first), &[Effect::Bell][..])
    );
}

#[test]
fn rule_7_a_new_fix_moves_the_map_unless_it_was_panned_by_hand() {
    let (mut rig, call) = Rig::positioned(80, 24);
    let mut view_after_fix = |keys: &str, metres: f64| {
        let before = rig.press(keys).view();
        rig.bench.wait(900);
        rig.bench.locate(call, samples::circle(VAXHOLM.travel(90.0, metres), 100.0));
        rig.catch_up();
        (before, rig.view())
    };
    let (before, after) = view_after_fix("", 9_000.0);
    assert_ne!(before.centre, after.centre);
    let (before, after) = view_after_fix("4", 60_000.0);
    assert_eq!(before, after);
    rig.shows("panned: f fits").shows(" caller ").press("f").hides(" caller ");
}

#[test]
fn rule_9_off_the_map_there_is_still_a_shape_a_grid_a_scale_and_coordinates() {
    let mut rig = Rig::new(80, 24);
    let call = rig.bench.ring(NUMBER, TELIA);
    rig.bench.locate(call, samples::circle(LatLon::new(88.0, 179.999), 2_000.0));
    rig.shows("no map here")
        .shows("░X░")
        .shows("88°N")
        .shows("km ─")
        .shows("88°00.000′N 179°59.940′E");
}

#[test]
fn rule_10_a_fault_is_on_the_status_line_however_many_networks_there_are() {
    let networks =
        (1..=9).map(|n| Network { name: format!("Network {n}"), ..Network::default() }).collect();
    let files = MapFiles { tiles: Some("missing.pmtiles".into()), layers: vec![] };
    let mut rig = Rig::with(Bench::at(Site { networks, ..site() }), files, 80, 24);
    let probed =
        |main| Command::Link(LinkNews::Probed { network: "Network 9".into(), main, standby: None });
    rig.bench.send(probed(Some(Cause::Unreachable.into())));
    rig.bench.wait(86_400);
    let status = |rig: &mut Rig| rig.screen().lines().next().unwrap().to_owned();
    assert!(status(&mut rig).contains("Network 9 DOWN") && status(&mut rig).contains("map FAULT"));
    rig.bench.send(probed(None));
    assert!(!status(&mut rig).contains("DOWN"));
}

#[test]
fn rule_11_one_simulated_answer_raises_the_banner_for_good() {
    let mut rig = Rig::new(80, 24);
    let call = rig.bench.ring(NUMBER, TELIA);
    let reply = Reply {
        reports: vec![report(NUMBER, Err(Cause::Empty.into()))],
        simulated: true,
        ..Reply::default()
    };
    rig.hides("EXERCISE").bench.send(Command::Reply { call, attempt: 1, reply });
    rig.press("xy").shows("No calls").shows("EXERCISE").press("m?").shows("EXERCISE");
}

#[test]
fn rule_12_text_from_outside_stays_text() {
    let nasty = "a\x1b[2J\u{9b}\u{202e}\x07z";
    let mut rig = Rig::new(160, 45);
    let call = rig.bench.ring(NUMBER, TELIA);
    let address = Address { name: Some(nasty.into()), lines: vec![nasty.into()] };
    rig.bench.reply(
        call,
        1,
        vec![Report { address, ..report(NUMBER, Err(Failure::saying(Cause::Result(5), nasty))) }],
    );
    rig.press("e").send(TerminalEvent::Paste(nasty.into()));
    for keys in ["", "\r", "d", "\x1bc"] {
        let screen = rig.press(keys).screen();
        assert!(
            screen.contains("a�[2J") && !screen.contains(['\x1b', '\u{9b}', '\u{202e}', '\x07']),
            "{screen}"
        );
    }
    assert!(matches!(rig.effects.last(), Some(Effect::Copy(text)) if !text.contains('\x1b')));
}

#[test]
fn rule_12_no_colour_means_none_and_colour_adds_no_words() {
    let (mut rig, _) = Rig::positioned(80, 24);
    let is_uncoloured = |cell: &ratatui::buffer::Cell| (cell.fg, cell.bg) == Default::default();
    assert!(rig.buffer().content.iter().all(is_uncoloured));
    let plain = rig.press("b").screen();
    assert!(!rig.press("t").buffer().content.iter().any(is_uncoloured));
    let words = |screen: &str| {
        screen
            .split(|c: char| !c.is_alphanumeric())
            .filter(|word| word.len() > 1)
            .map(String::from)
            .collect::<Vec<_>>()
    };
    assert_eq!(words(&rig.screen()), words(&plain));
}

#[test]
fn rule_13_positioning_long_after_the_hang_up_asks_for_a_reason() {
    let (mut rig, call) = Rig::positioned(80, 24);
    rig.bench.send(Command::HangUp(call, Ending::HungUp));
    rig.bench.wait(600);
    rig.press("p").shows("hung up 10 min ago. Why position");
    assert_eq!(rig.bench.call(call).attempts.len(), 1);
    let call = rig.press("Police search\r").bench.call(call);
    assert_eq!((call.attempts.len(), call.reason.as_deref()), (2, Some("Police search")));
}
