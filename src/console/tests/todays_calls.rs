//! What VoLTE calls, handsets and vehicles add to the screen and the hand-over.

use super::*;
use crate::desk::tests::{report, through_cell};
use crate::position::{Fix, Occasion, Source};

#[test]
fn a_volte_call_shows_its_cell_its_handset_and_how_its_network_was_picked() {
    let mut console = TestConsole::new(160, 45);
    let imei = Some("00499901064000".into());
    let call = console.desk.arrive(crate::call::Setup { imei, ..through_cell("24001") });
    console.desk.locate(call, samples::arc());
    console.shows("Cell 240-01  Telia, by MCC and MNC").shows("IMEI 00499901064000");
    console.shows("4G 240-01, area 0001, cell 000a00b").hides("no GT").hides("No GT");
}

#[test]
fn a_crash_that_comes_with_an_unchanged_fix_is_shown_and_handed_over() {
    let (mut console, _) = TestConsole::positioned(160, 45);
    let fix = Fix { source: Source::Aml, ..console.desk.fix(samples::circle(VAXHOLM, 12.0), 0) };
    let mut message = report(NUMBER, Ok(fix));
    message.circumstances.languages = vec!["pl".into()];
    console.desk.push(Occasion::Handset, message.clone());
    (message.circumstances.crashed, message.circumstances.languages) =
        (Some(console.desk.now), vec![]);
    console.desk.push(Occasion::Handset, message);
    console.shows("Crash: detected by the phone at 10:57:00").shows("Language: Polish (pl)");
    console.press("c").shows("Crash:        detected by the phone at 2026-12-20 10:57:00");
}
