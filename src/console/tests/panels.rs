//! What the panels say, in which order, and that all of it fits.

use super::screens::busy;
use super::*;
use crate::call::{Ending, Network};
use crate::desk::tests::{report, site};
use crate::desk::{LinkNews, Site};
use crate::position::{Cause, Fix, Occasion, Source, Warning};
use crate::text::Language;

impl TestConsole {
    #[track_caller]
    fn row_of(&mut self, text: &str) -> usize {
        self.shows(text).screen().lines().position(|row| row.contains(text)).unwrap()
    }

    /// The network has said the same twice, and then the phone says somewhere far off.
    fn in_conflict(cols: u16, rows: u16) -> Self {
        let (mut console, call) = Self::positioned(cols, rows);
        console.desk.wait(10);
        console.desk.locate(call, samples::arc());
        let far = samples::circle(VAXHOLM.travel(250.0, 16_000.0), 12.0);
        let fix = Fix { source: Source::Aml, ..console.desk.fix(far, 0) };
        console.desk.push(Occasion::Handset, report(NUMBER, Ok(fix)));
        console
    }
}

#[test]
fn the_panel_reads_who_where_how_sure_and_then_the_figures() {
    for (cols, rows) in [(80, 24), (120, 35), (200, 50)] {
        let (mut console, _) = TestConsole::positioned(cols, rows);
        let order = [
            " A-number +46 70 174 06 05",
            " GT       467050 00111",
            " About 1 km NE of Vaxholm",
            " ±830 m   0 s old",
            "░ 80 % likely ",
            " From the mast's cell",
            " 59°24.626′N 18°22.197′E",
        ]
        .map(|text| console.row_of(text));
        assert!(order.is_sorted_by(|a, b| a < b), "{order:?}");
    }
}

#[test]
fn the_list_has_headings_and_from_120_columns_a_place() {
    busy(80, 24).shows("call  A-number          GT  ").hides("nearest place");
    for cols in [120, 149, 150, 200] {
        let screen = busy(cols, 35).screen();
        let [headings, first] = [2, 3].map(|row| screen.lines().nth(row).unwrap());
        let column = |row: &str, text| row.split(text).next().unwrap().chars().count();
        assert_eq!(column(headings, "nearest place"), column(first, "Vaxholm"), "{screen}");
    }
}

#[test]
fn the_history_has_a_pane_from_120_by_35_also_in_an_exercise() {
    for cols in [120, 149, 150, 200] {
        let mut console = busy(cols, 35);
        console.state.model.calls.mode = Mode::Exercise { caption_rows: 3 };
        console.shows(" History ").shows(" 1 10:57:00 ").shows("±830 m   80 %  coarser");
    }
}

#[test]
fn the_alert_band_changes_nothing_but_its_own_row_and_the_list() {
    for (cols, rows, keys) in [(80, 24, ""), (80, 24, "m"), (200, 50, "")] {
        let (mut console, _) = TestConsole::positioned(cols, rows);
        let before = console.press(keys).screen();
        console.desk.ring(ROAMER, TELIA);
        let after = console.screen();
        assert_eq!(console.row_of("NEW CALL"), 1);
        assert!(before.lines().nth(1).unwrap().starts_with(" Next: "));
        assert_eq!(before.lines().nth(2), after.lines().nth(2));
    }
}

#[test]
fn a_conflict_is_in_the_list_and_both_points_are_given_and_handed_over() {
    let mut console = TestConsole::in_conflict(80, 24);
    console.state.model.calls.mode = Mode::Exercise { caption_rows: 2 };
    assert_eq!(console.row_of("±830 m DISAGREE"), 3);
    console.shows("Network: about 1 km NE of Vaxholm").shows("X in dispute");
    let both = ["59°24.626′N 18°22.197′E", "59°21.187′N 18°05.226′E"];
    console.shows(both[0]).shows(both[1]).shows("Phone: 1.6 km N of Östermalm, ±12 m");
    console.shows("Next: ask the caller").press("c").shows(both[0]).shows(both[1]);
}

#[test]
fn rule_2_an_old_place_is_marked_before_it_is_read() {
    let (mut console, _) = TestConsole::positioned(80, 24);
    console.hides("OLD").desk.wait(121);
    console.shows(" OLD: about 1 km NE of Vaxholm").shows("±830 m OLD");
    console.shows("80 % likely inside back then").shows("X was here");
}

#[test]
fn rule_2_under_a_full_map_too_a_place_in_doubt_says_so() {
    TestConsole::in_conflict(80, 24).press("m").shows("Network: about 1 km NE of Vaxholm");
    let (mut console, _) = TestConsole::positioned(80, 24);
    console.desk.wait(121);
    console.press("m").shows("OLD: about 1 km NE of Vaxholm");
}

#[test]
fn two_network_fixes_in_conflict_are_both_handed_over() {
    let (mut console, call) = TestConsole::positioned(160, 45);
    console.desk.wait(10);
    console.desk.locate(call, samples::circle(VAXHOLM.travel(200.0, 4_000.0), 300.0));
    console.press("c").shows("Fix 1:        59°24.626′N 18°22.197′E");
}

#[test]
fn the_names_of_methods_and_of_a_protocols_parts_are_only_among_the_details() {
    let (mut console, call) = TestConsole::positioned(200, 50);
    let fix = console.desk.fix(samples::circle(samples::arc().point(), 90.0), 0);
    let (method, warnings) = (Some("E-OTD".into()), vec![Warning::StopAngleUnconfirmed]);
    console.desk.answer(call, Ok(Fix { method, warnings, ..fix }));
    console.shows("Measured from several masts").shows("wider or narrower");
    for keys in ["", "h", "\x1bc"] {
        console.press(keys).hides("E-OTD").hides("stopAngle");
    }
    console.press(ESC).press("d").shows("E-OTD").shows("stopAngle");
}

#[test]
fn rule_10_a_standing_note_gives_way_to_a_fault_and_is_never_counted_as_one() {
    let network = |n| Network { name: format!("Net {n}"), unencrypted: true, ..Network::default() };
    let at = |count| {
        let site = Site { networks: (1..=count).map(network).collect(), ..site() };
        TestConsole::with(TestDesk::at(site), MapFiles::default(), 80, 24)
    };
    let status = |console: &mut TestConsole| console.screen().lines().next().unwrap().to_owned();
    assert!(!status(&mut at(6)).contains("to check"));

    let mut console = at(2);
    assert!(status(&mut console).contains("Net 1 untried (no TLS)"));
    let main = Some(Cause::Unreachable.into());
    console.desk.send(Command::Link(LinkNews::Probed {
        network: "Net 2".into(),
        main,
        standby: None,
    }));
    let line = status(&mut console);
    assert!(line.contains("Net 2 DOWN") && !line.contains("TLS"), "{line}");
    console.desk.ring(NUMBER, TELIA);
    console.press("d").shows("server cannot be reached").shows("unencrypted");
}

#[test]
fn a_wait_is_counted_only_once_there_has_been_one() {
    let mut console = TestConsole::new(80, 24);
    let call = console.desk.ring(NUMBER, TELIA);
    console.shows("─ asking ").hides(" 0 s").desk.wait(5);
    console.shows("asked 5 s ago").desk.send(Command::HangUp(call, Ending::HungUp));
    console.shows("─ hung up ").hides(" 0 s");
}

#[test]
fn nobody_is_told_to_ask_a_caller_who_has_hung_up() {
    let mut console = TestConsole::new(120, 35);
    let call = console.desk.ring(NUMBER, TELIA);
    console.desk.fail(call, Cause::Result(5));
    console.shows("coverage. Ask").desk.send(Command::HangUp(call, Ending::HungUp));
    console.press("\r").shows("switched off").hides("coverage. Ask");
}

#[test]
fn rule_8_under_a_full_map_each_format_is_whole_and_has_its_own_name() {
    let (first, second) = ("18°22.197′E (WGS 84 deg min)", "E 691249 m (SWEREF 99 TM)");
    TestConsole::positioned(120, 35).0.press("m").shows(first).shows(second);
    TestConsole::positioned(80, 24).0.press("m").shows(first).hides("N 6590599").hides("…");
}

#[test]
fn the_next_step_follows_the_call() {
    let mut console = TestConsole::new(80, 24);
    let call = console.desk.ring(NUMBER, TELIA);
    console.hides("Next:").press("\r").shows("Next: ask the caller where they are");
    console.desk.locate(call, samples::arc());
    console.shows("Next: press c to hand over").press("c").press(ESC);
    console.shows("Handed over at 10:57:00.").hides("Next:");
    console.desk.send(Command::HangUp(call, Ending::HungUp));
    console.shows(" Enter seen ").press("\r").shows("Next: press x to close the call");
}

#[test]
fn a_call_that_is_not_positioned_by_itself_says_which_key_does_it() {
    let mut site = site();
    site.policy.automatic = false;
    let mut console = TestConsole::with(TestDesk::at(site), MapFiles::default(), 80, 24);
    console.desk.ring(NUMBER, TELIA);
    console.press("\r").shows("Next: press p to position the caller");
}

/// Each pane's lines are measured, since a screen does not show what fell off its edge.
#[test]
fn nothing_is_cut_off_at_80_columns_in_either_language_or_glyph_set() {
    for (language, ascii) in
        [Language::English, Language::Swedish].map(|it| [(it, false), (it, true)]).concat()
    {
        language.make_current();
        let mut crowded = busy(80, 24);
        let imei = Some("00499901064000".into());
        crowded.desk.arrive(crate::call::Setup { imei, restricted: true, ..Default::default() });
        for mut console in [crowded, TestConsole::in_conflict(80, 24)] {
            console.state.model.look.ascii = ascii;
            for keys in ["", "\t", "\t", "\t", "\r", "\t\r", "\t\r", "\t\r", "↑↑↑h", "↓"] {
                let screen = console.press(keys).screen();
                let (state, layout) = (&console.state, console.state.layout());
                let (model, call) = (&state.model, state.model.call().unwrap());
                let detail = panes::detail::Detail {
                    call,
                    shown: model.shown(),
                    position: model.position_pane(),
                };
                let width = layout.detail.width.into();
                for line in detail.lines(width, 99) {
                    assert!(line.width() <= width, "{line}");
                }
                for row in screen.lines().take(6) {
                    assert!(!row.contains(['…', '~']) && row.chars().count() <= 80, "{screen}");
                }
            }
        }
    }
}
