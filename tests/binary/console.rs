//! The console in a pseudo-terminal.

use std::process::Command;

use crate::support::*;

fn braille(screen: &str) -> usize {
    screen.chars().filter(|c| ('\u{2801}'..='\u{28ff}').contains(c)).count()
}

#[test]
fn an_iam_becomes_a_drawn_shape_and_is_repeated() {
    let network = Network::start();
    let site = Site::with(&network, "[positioning]\nrepeat_seconds = 1");
    let (mut pty, address) = site.console();
    let id = post(&address, &format!(r#"{{"isup": "{IAM}"}}"#));
    pty.wait_for("NEW CALL  +46 70 174 06 05");

    let first = network.next();
    assert!(
        first.body.contains("<msid>46701740605</msid>")
            && first.body.contains("<vmscno>46705000111</vmscno>")
    );
    first.answer(&arc());
    let screen = pty.wait_for("NE of Vaxholm");
    for shown in [
        "GT       467050 00111  Telia",
        "Arc 1.1–1.7 km from the mast, bearing",
        "59°24.626′N",
        "80 %",
        "▲ mast",
        "X",
    ] {
        assert!(screen.contains(shown), "{shown} is not in\n{screen}");
    }
    assert!(braille(&screen) > 20, "{screen}");

    network.next().answer(&error(6, "POSITION METHOD FAILURE"));
    assert!(pty.wait_for("could not measure").contains("59°24.626′N"), "the fix stays");
    network.next().answer(&circle(40));
    pty.wait_for("Circle, radius 40 m");

    assert_eq!(request(&address, &format!("DELETE /calls/{id}"), TOKEN, "").0, 204);
    pty.wait_for("HUNG UP");
    pty.press("q");
    pty.wait_for("Quit with 1 open call?");
    pty.press("\r");
    assert_eq!(pty.exit_status(), 0);
    pty.assert_restored();
}

#[test]
fn rule_10_a_request_that_hangs_blocks_no_key_and_p_overtakes_it() {
    let network = Network::start();
    let site = Site::with(&network, "");
    let (mut pty, _) = site.console();
    pty.press("n070-174 06 05\t46705000111\tA test\r");
    let _hanging = network.next();
    pty.press("p");
    network.next().answer(&circle(75));
    pty.wait_for("±75 m");
}

#[test]
fn rule_12_the_password_reaches_neither_the_screen_nor_the_log() {
    let network = Network::start();
    let site = Site::with(&network, "");
    let (mut pty, address) = site.console();
    post(&address, r#"{"a_number": "0701740605", "gt": "46705000111"}"#);
    network.next().answer(&error(3, &format!("WRONG {PASSWORD} &#27;]0;title")));
    pty.wait_for("refused our id");
    pty.press("d");
    pty.wait_for("WRONG ********");
    pty.press("\r");
    pty.press("r");
    pty.wait_for("<pwd>********</pwd>");
    let sent = pty
        .wait_until("the output", |seen| Some(String::from_utf8_lossy(&seen.bytes).into_owned()));
    let log = eventually("the failure in the log", || {
        Some(site.read("pejl.log")).filter(|log| log.contains("failed"))
    });
    for secret in [PASSWORD, TOKEN, "\x1b]0;"] {
        assert!(!sent.contains(secret) && !log.contains(secret), "{secret}");
    }
    assert!(!log.contains("701740605"), "{log}");
}

#[test]
fn a_new_call_rings_the_bell_and_c_copies_by_osc_52() {
    let network = Network::start();
    let site = Site::with(&network, "[desk]\nbell = true");
    let (mut pty, address) = site.console();
    post(&address, "{}");
    pty.wait_until("the bell", |seen| seen.bytes.contains(&7).then_some(()));
    pty.wait_for("no number");
    pty.press("c");
    // "Caller" in Base64.
    pty.wait_until("the copy", |seen| {
        String::from_utf8_lossy(&seen.bytes).find("\x1b]52;c;Q2FsbGVy")
    });
}

#[test]
fn rule_11_the_demo_has_its_banner_and_never_asks_a_configured_network() {
    let network = Network::start();
    let site = Site::with(&network, "");
    let pty = Pty::start(&site.command(&["demo"]), 160, 45);
    let screen = pty.wait_for("from the mast");
    assert!(screen.contains("EXERCISE: simulated networks") && braille(&screen) > 50, "{screen}");
    assert!(network.is_unasked() && !site.path("pejl.log").exists());
}

#[test]
fn without_settings_the_demo_is_offered_and_not_started() {
    let site = Site::bare();
    let mut pty = Pty::start(&site.command(&[]), 80, 24);
    assert!(!pty.wait_for("pejl config init").contains("EXERCISE"));
    pty.press("d");
    pty.wait_for("EXERCISE");
}

#[test]
fn a_terminal_that_shrinks_says_so_and_one_that_grows_has_the_call_again() {
    let network = Network::start();
    let site = Site::with(&network, "");
    let (pty, address) = site.console();
    pty.resize(60, 10);
    post(&address, CALL);
    assert!(pty.wait_for("1 call waiting").contains("this is 60×10"));
    pty.resize(160, 45);
    pty.wait_for("NEW CALL  +46 70 174 06 05");
}

#[test]
fn the_start_screen_fits_a_single_cell() {
    let site = Site::bare();
    let mut pty = Pty::start(&site.command(&[]), 1, 1);
    pty.wait_until("a frame", |seen| String::from_utf8_lossy(&seen.bytes).find("\x1b[?2026l"));
    pty.press("q");
    assert_eq!(pty.exit_status(), 0);
}

#[test]
fn a_swedish_locale_changes_the_screen_and_nothing_that_programs_read() {
    let network = Network::start();
    let site = Site::with(&network, "");
    let pty = Pty::start(site.command(&[]).env("LANG", "sv_SE.UTF-8"), 80, 24);
    let address = site.address("HTTP");
    post(&address, CALL);
    network.next().answer(&arc().replace("1650", "5"));
    pty.wait_for("sektorn går från");
    assert!(open_calls(&address)[0]["failure"].as_str().unwrap().contains("its arc runs from"));

    let site = Site::with(&network, "[desk]\nlanguage = \"sv\"");
    assert!(
        Pty::start(&site.command(&["demo"]), 80, 24)
            .wait_for("från Helsingfors")
            .contains("ÖVNING")
    );
}

#[test]
fn a_plain_terminal_gets_seven_bits_and_no_colour() {
    let site = Site::bare();
    let pty = Pty::start(site.command(&["demo"]).env("LANG", "C").env("NO_COLOR", "1"), 80, 24);
    pty.wait_for("~ ~ ~");
    pty.wait_for("from the mast");
    let sent = pty
        .wait_until("the output", |seen| Some(String::from_utf8_lossy(&seen.bytes).into_owned()));
    assert!(sent.is_ascii() && !sent.contains("38;5;") && !sent.contains("38;2;"));
}

#[test]
fn a_signal_restores_the_terminal() {
    for signal in ["-TERM", "-INT", "-HUP"] {
        let site = Site::bare();
        let mut pty = Pty::start(&site.command(&["demo"]), 80, 24);
        pty.wait_for("EXERCISE");
        assert!(
            Command::new("sh")
                .args(["-c", &format!("kill {signal} {}", pty.pid())])
                .status()
                .unwrap()
                .success()
        );
        assert_eq!(pty.exit_status(), 0);
        pty.assert_restored();
    }
}

#[test]
fn rule_7_typed_words_do_nothing_and_a_lone_x_and_a_lone_q_still_work() {
    let network = Network::start();
    let site = Site::with(&network, "");
    let (mut pty, address) = site.console();
    let id = post(&address, CALL);
    network.next().answer(&circle(40));
    pty.wait_for("±40 m");
    pty.press("cc");
    request(&address, &format!("DELETE /calls/{id}"), TOKEN, "");
    pty.wait_for("HUNG UP");
    pty.press("\r");
    for word in ["xylofon", "hurry\r", "quickly\r", "sixty\r", "tax\r"] {
        pty.press(word);
        pty.wait_for("looks like typing");
        pty.press("\t");
        pty.wait_for("No call is waiting");
        assert_eq!(open_calls(&address).len(), 1, "{word}");
    }
    pty.press("x");
    pty.wait_for("No calls");
    pty.press("q");
    assert_eq!(pty.exit_status(), 0);
}

#[test]
fn rule_7_a_typed_word_does_not_leave_the_start_screen() {
    let site = Site::bare();
    let mut pty = Pty::start(&site.command(&[]), 80, 24);
    pty.wait_for("pejl config init");
    pty.press("quick and dirty\r");
    pty.wait_for("looks like typing");
    pty.press("\td");
    pty.wait_for("EXERCISE");
}
