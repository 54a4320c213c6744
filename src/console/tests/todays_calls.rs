//! What VoLTE calls, handsets and vehicles add to the screen and the hand-over.

use super::*;
use crate::desk::Push;
use crate::desk::tests::{push, report, through_cell};
use crate::packets::msd::Fields;
use crate::position::{Fix, Occasion, Source};
use crate::protocol::ecall;

#[test]
fn a_volte_call_shows_its_cell_its_handset_and_how_its_network_was_picked() {
    let mut console = TestConsole::new(80, 24);
    let imei = Some("00499901064000".into());
    let call = console.desk.arrive(crate::call::Setup { imei, ..through_cell("24001") });
    console.desk.locate(call, samples::arc());
    console.shows("Cell     240-01  Telia, by the cell").shows("IMEI 00499901064000");
    console.press("d").shows("4G 240-01, area 0001, cell 000a00b").hides("no GT").hides("No GT");
}

#[test]
fn a_crash_that_comes_with_an_unchanged_fix_is_shown_and_handed_over() {
    let (mut console, _) = TestConsole::positioned(80, 24);
    let fix = Fix { source: Source::Aml, ..console.desk.fix(samples::circle(VAXHOLM, 12.0), 0) };
    let mut message = report(NUMBER, Ok(fix));
    message.circumstances.languages = vec!["pl".into()];
    console.desk.push(Occasion::Handset, message.clone());
    (message.circumstances.crashed, message.circumstances.languages) =
        (Some(console.desk.now), vec![]);
    console.desk.push(Occasion::Handset, message);
    console.shows("Crash: detected at 10:57:00").shows("Language: Polish (pl)");
    console.press("c").shows("Crash:        detected at 2026-12-20 10:57:00");
}

fn ecall(console: &mut TestConsole, fields: &Fields) -> CallId {
    let call = console.desk.arrive(through_cell("24001"));
    let msd = ecall::read(&fields.octets()).unwrap_or_else(|why| ecall::refused(why.to_string()));
    console
        .desk
        .send(Command::Push(Push { call: Some(call), ..push(Occasion::Handset, msd) }.into()));
    console.press("\r");
    call
}

#[test]
fn an_ecall_shows_its_vehicle_its_direction_and_the_way_that_it_came() {
    let mut console = TestConsole::new(80, 24);
    ecall(&mut console, &Fields::crash());
    let screens = [console.screen(), console.press("b").screen(), console.press("bc").screen()];
    insta::assert_snapshot!(screens.join("\n\n"));
}

#[test]
fn a_vehicle_is_marked_in_the_list_even_as_a_test_or_with_no_position() {
    let mut console = TestConsole::new(160, 45);
    ecall(&mut console, &Fields { control: "010", place: [0, 0], ..Fields::crash() });
    console.shows("eCall, TEST  ").shows("TEST CALL. Manual eCall: van");
    console.press("c").shows("Direction:    travelling 90° E").shows("TEST CALL; manual");

    let mut console = TestConsole::new(160, 45);
    ecall(&mut console, &Fields { version: 4, ..Fields::crash() });
    console
        .shows("05  eCall  ")
        .shows("(MSD) could not be read")
        .press("c")
        .shows("Vehicle:      eCall; no data from the vehicle");
}
