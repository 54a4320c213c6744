//! Training, as trainers and trainees meet it.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::support::*;

const SCENARIO: &str = "title = 'Båten'\n[[call]]\nplace = '59.4025, 18.3514'\nlasts = 3000\nmethods = ['arc']\nsays = ['We are sinking']\nanswers = { where = 'Off the fortress' }";

#[test]
fn rule_11_practice_ends_in_a_debrief_and_touches_neither_a_network_nor_the_journal() {
    let network = Network::start();
    let site = Site::with(&network, "");
    site.write("boat.toml", SCENARIO);
    let mut pty = Pty::start(&site.command(&["exercise", "run", "boat.toml"]), 80, 24);
    assert!(!pty.wait_for("from the mast").contains("sinking"));
    pty.press("\r");
    assert!(pty.wait_for("We are sinking").contains("EXERCISE"));
    pty.press("c");
    pty.wait_for("not a real emergency");
    pty.press("\rq\r");
    pty.wait_for("handed over a point");
    pty.press("quickly\r");
    pty.wait_for("looks like typing");
    pty.press("\t\r");
    pty.wait_for("REPLAY of an EXERCISE");
    pty.press("quite so\r");
    pty.wait_for("looks like typing");
    pty.press("\tq");
    pty.wait_for("handed over a point");
    pty.press("q");
    assert_eq!(pty.exit_status(), 0);

    assert!(site.run(&["exercise", "debrief", "--json"]).json()[0]["error_m"].is_number());
    site.run(&["exercise", "debrief", "--html", "page.html"]);
    assert!(site.read("page.html").contains("<h1>Båten</h1>"));
    assert!(network.is_unasked() && !site.path("journal.db").exists());
}

#[test]
fn a_trainer_starts_disturbs_and_ends_a_class() {
    let (site, home) = (Site::bare(), Site::bare());
    site.write("boat.toml", SCENARIO);
    let mut trainer = Pty::start(
        &site.command(&["exercise", "lead", "boat.toml", "--address", "127.0.0.1:0"]),
        100,
        30,
    );
    let screen = trainer.wait_for("Nobody has joined");
    let join: Vec<&str> =
        screen.split_once("pejl ").unwrap().1.split_whitespace().take(4).collect();
    let wrong = home.command(&[&join[..3], &["WRONG"]].concat());
    Pty::start(&wrong, 80, 24).wait_for("the code is wrong");
    let mut trainee = Pty::start(&home.command(&[&join[..], &["--name", "Åsa"]].concat()), 80, 24);
    trainee.wait_for("Waiting for the trainer");
    trainer.wait_for("Åsa");

    trainer.press(" ");
    trainee.wait_for("from the mast");
    trainee.press("\r");
    assert!(trainer.wait_for(" taken ").contains("We are sinking"));
    trainee.press("y\r");
    trainee.wait_for("– Off the fortress");
    trainee.press("\x1b");
    trainee.wait_for("p position");
    trainer.press("o");
    trainer.wait_for("Telia DOWN");
    trainee.press("p");
    trainee.wait_for("HTTP 503");
    trainer.press("u");
    trainee.wait_for("HUNG UP");
    trainer.press("n\r");
    trainee.wait_for("+1 waiting");
    trainer.press("sixty quid, or so\r");
    assert!(!trainer.wait_for("looks like typing").contains("Debrief"));
    trainer.press("\x1b[A ");
    trainee.wait_for("Paused");
    trainer.press("q\r");
    for screen in [&trainer, &trainee] {
        screen.wait_for("Debrief: Båten");
    }
}

#[test]
fn the_settings_that_exercise_serve_prints_reach_its_networks() {
    let site = Site::bare();
    let mut server = site
        .command(&["exercise", "serve", "--port", "0", "--tls-port", "0"])
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    // The pipe is closed before the last lines are read, which must not end the networks.
    let printed = BufReader::new(server.stdout.take().unwrap()).lines().map(Result::unwrap);
    site.write(
        "pejl.toml",
        printed
            .take_while(|line| !line.starts_with("# pejl locate"))
            .collect::<Vec<_>>()
            .join("\n"),
    );
    let ran = site.run(&["locate", "0701740605", "--gt", "46705000111"]);
    server.kill().unwrap();
    server.wait().unwrap();
    assert!(ran.status == 0 && ran.out.contains("EXERCISE"), "{}{}", ran.out, ran.err);
}

#[test]
fn a_listed_scenario_can_be_copied_and_checked() {
    let site = Site::bare();
    let listed = site.run(&["exercise", "list", "--json"]).json();
    let copy = site.run(&["exercise", "show", listed[0]["name"].as_str().unwrap()]).out;
    site.write("mine.toml", &copy);
    assert!(site.run(&["exercise", "check", "mine.toml"]).out.contains("near Vaxholm"));
    site.write("mine.toml", copy.replace("seed", "sed"));
    let ran = site.run(&["exercise", "check", "mine.toml"]);
    assert_eq!(
        (ran.status, &*ran.err),
        (1, "pejl: mine.toml, line 4: unknown key \"sed\"; did you mean seed?\n")
    );
}

#[test]
fn check_names_a_line_that_comes_after_the_hang_up() {
    let site = Site::bare();
    site.write(
        "late.toml",
        "[[call]]\nplace = 'Vaxholm'\nlasts = 12\nsays = ['Help', '0:40 Hello?']",
    );
    let said = site.run(&["exercise", "check", "late.toml"]).out;
    assert!(
        said.contains("NEVER SAID, since the call has ended: Hello?") && !said.contains("Help")
    );
}

#[test]
fn a_simulated_vehicle_calls_and_then_sends_its_data_again() {
    let site = Site::bare();
    let scenario = site.run(&["exercise", "show", "ecall"]).out;
    site.write(
        "car.toml",
        scenario.replace("at = 3", "").replace("heading =", "every = 1, heading ="),
    );
    let mut pty = Pty::start(&site.command(&["exercise", "run", "car.toml"]), 160, 45);
    pty.wait_for("eCall, automatic");
    pty.press("\r");
    for text in ["electric, 3 occupants", "taken by", "heading 216°", "came from"] {
        pty.wait_for(text);
    }
    assert_eq!(pty.wait_for("heading 216°").matches("eCall, automatic").count(), 1, "one call");
}

#[test]
fn the_first_lesson_ends_as_soon_as_its_call_is_closed_and_counts_in_the_course() {
    let site = Site::bare();
    let lesson = site.run(&["exercise", "show", "first-steps"]).out;
    site.write(
        "first-steps.toml",
        lesson.replace("at = 3", "").replace("leaves_after = 6", "leaves_after = 1"),
    );
    let mut pty = Pty::start(
        &site.command(&["exercise", "run", "first-steps.toml", "--name", "Kim"]),
        80,
        24,
    );
    for (hint, keys) in [
        ("Press Enter to take it", "\r"),
        ("to ask the mobile network", "p"),
        ("Press p again", "p"),
        ("and Enter to ask the caller", "\x1b[Ay\r"),
        ("– In Vaxholm", "\x1b"),
        ("y ask", ""),
        ("95 % likely", "\x1b[AeA fall\r"),
        ("for the hand-over text", "\x1b[Ac"),
        ("Well done", "\x1b"),
        ("y ask", ""),
        ("seen the hang-up", "\x1b[A\r\x1b[Ax\r"),
    ] {
        pty.wait_for(hint);
        pty.press(keys);
    }
    pty.wait_for("Kim: 100 of 100, passed");
    pty.press("q");
    assert_eq!(pty.exit_status(), 0);

    let results = |more: &[&str]| site.run(&[&["exercise", "results"], more].concat()).out;
    assert!(results(&[]).contains("Next: pejl exercise run callers-word"), "{}", results(&[]));
    assert!(
        results(&["--csv"]).ends_with(",first-steps,1,100,60,passed,,\n"),
        "{}",
        results(&["--csv"])
    );
    assert!(results(&["--name", "Robin"]).contains("no results for Robin"));
}

#[test]
fn with_no_results_yet_it_says_so_and_a_released_run_has_a_mark() {
    let site = Site::bare();
    let none = site.run(&["exercise", "results"]);
    assert!(none.status == 0 && none.out.contains("no results yet"), "{}", none.out);
    site.write("old.json", include_bytes!("../fixtures/exercise-1.json"));
    site.write("other.json", "{}");
    let ran = site.run(&["exercise", "results", ".", "--json"]);
    assert!(
        ran.status == 0 && ran.err.contains("other.json: it is no saved exercise"),
        "{}",
        ran.err
    );
    assert_eq!(ran.json()[0]["mark"], 40);
}

#[test]
fn check_goes_through_every_file_and_a_warning_alone_is_no_failure() {
    let site = Site::bare();
    let doubtful = "[[call]]\nplace = 'Vaxholm'\nlasts = 2.30\nmethods = ['e-otd']\nexpect = { within_m = 10 }";
    site.write("doubtful.toml", doubtful);
    site.write("wrong.toml", format!("{doubtful}\nmast = Vaxholm\nhandsett = true"));
    let ran = site.run(&["exercise", "check", "doubtful.toml"]);
    assert!(ran.status == 0 && ran.out.contains("with 2 warnings"), "{}", ran.out);
    assert!(
        ran.err.contains("did you mean 2:30?") && ran.err.contains("out of reach"),
        "{}",
        ran.err
    );
    let ran = site.run(&["exercise", "check", "wrong.toml", "missing.toml", "doubtful.toml"]);
    assert_eq!((ran.status, ran.err.lines().count()), (1, 4 + 1 + 2), "{}", ran.err);
}
