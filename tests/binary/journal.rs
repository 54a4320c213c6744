//! Nothing that was acknowledged is lost, and everything can be accounted for.

use std::collections::HashSet;
use std::process::Command;
use std::sync::mpsc;

use serde_json::Value;

use crate::support::*;

/// Posts a call and a position for it, each with a number of its own, until the server is gone.
/// Tells of each with its status.
fn stream(address: &str, serial: &mut u32, tell: mpsc::Sender<(String, u16)>) -> Option<()> {
    loop {
        *serial += 1;
        let number = format!("447700900{:03}", *serial % 1_000);
        let (status, call) =
            try_request(address, "POST /calls", TOKEN, &CALL.replace("46701740605", &number))?;
        tell.send((call["id"].as_str()?.into(), status)).ok()?;
        let report = report("EME_HO", &circle(1_000 + *serial)).replace("46701740605", &number);
        tell.send((
            format!("{}.0", 1_000 + *serial),
            try_request(address, "POST /mlp", TOKEN, &report)?.0,
        ))
        .ok()?;
    }
}

/// The ids of the calls and the radii of their fixes.
fn contents(calls: &[Value]) -> HashSet<String> {
    let radii = calls
        .iter()
        .flat_map(|call| call["positions"].as_array().unwrap())
        .map(|it| it["shape"]["radius_m"].to_string());
    calls.iter().map(|call| call["id"].as_str().unwrap().into()).chain(radii).collect()
}

/// Kills the server again and again, each time a random while after a random number of answers.
fn kill_under_a_stream(
    site: &Site,
    mut start: impl FnMut(usize) -> (Process, String),
) -> Vec<(String, u16)> {
    let (mut rng, mut serial, mut answers) =
        (fastrand::Rng::with_seed(112), 0, Vec::<(String, u16)>::new());
    for round in 0..12 {
        let (mut server, address) = start(round);
        let (tell, told) = mpsc::channel();
        std::thread::scope(|scope| {
            scope.spawn(|| stream(&address, &mut serial, tell));
            answers.extend(told.iter().take(rng.usize(4..30)));
            std::thread::sleep(std::time::Duration::from_micros(rng.u64(..8_000)));
            server.kill();
        });
        answers.extend(told.try_iter());
    }
    let (_server, address) = site.serve();
    let (shown, stored) = (
        contents(&open_calls(&address)),
        contents(&site.run(&["journal", "list", "--json", "--limit", "0"]).json()),
    );
    for (what, _) in answers.iter().filter(|(_, status)| *status != 202) {
        assert!(shown.contains(what) && stored.contains(what), "{what} is lost");
    }
    answers
}

#[test]
fn killed_at_random_moments_it_keeps_every_acknowledged_call_and_fix() {
    let network = Network::start();
    let site = Site::with(&network, "");
    network.answer_all();
    assert!(
        kill_under_a_stream(&site, |_| site.serve())
            .iter()
            .all(|(_, status)| matches!(status, 200 | 201))
    );
}

/// `pejl serve`, whose files cannot grow past this many blocks of 512 bytes.
fn serve_on_a_small_disk(site: &Site, blocks: usize) -> (Process, String) {
    site.write("pejl.log", "");
    let limited = format!("trap '' XFSZ; ulimit -f {blocks}; exec {PEJL} serve --config pejl.toml");
    (
        Process::start(Command::new("sh").args(["-c", &limited]).current_dir(site.path(""))),
        site.address("HTTP"),
    )
}

#[test]
fn killed_on_a_disk_that_fills_it_has_acknowledged_only_what_it_kept() {
    let site = Site::with(&Network::start(), "[positioning]\nautomatic = false");
    // A checkpoint can free room for a second try, except where the journal itself has outgrown it.
    let blocks = |round| if round % 4 == 3 { 100 } else { 200 + 150 * round };
    let answers = kill_under_a_stream(&site, |round| serve_on_a_small_disk(&site, blocks(round)));
    let statuses: HashSet<u16> = answers.into_iter().map(|(_, status)| status).collect();
    assert_eq!(statuses, [200, 201, 202].into());
}

#[test]
fn rule_10_with_a_locked_journal_the_console_warns_works_on_and_catches_up() {
    let network = Network::start();
    let site = Site::with(&network, "");
    let (mut pty, address) = site.console();
    let lock = rusqlite::Connection::open(site.path("journal.db")).unwrap();
    lock.execute_batch("BEGIN IMMEDIATE").unwrap();
    std::thread::scope(|scope| {
        scope.spawn(|| assert_eq!(request(&address, "POST /calls", TOKEN, CALL).0, 202));
        network.next().answer(&circle(40));
    });
    pty.press("eOn the jetty\r");
    pty.wait_for("journal FAULT");
    assert_eq!(request(&address, "GET /health", "", "").1["journal"]["ok"], false);
    drop(lock);
    pty.wait_for("journal ok");
    eventually("the note", || site.run(&["journal", "show"]).out.find("note: On the jetty"));
}

#[test]
fn a_killed_console_comes_back_with_its_call_and_repeats_while_a_second_is_told_off() {
    let network = Network::start();
    let site = Site::with(&network, "[positioning]\nrepeat_seconds = 1");
    let (mut pty, address) = site.console();
    post(&address, CALL);
    network.next().answer(&arc());
    let _out_at_the_kill = network.next();
    pty.press("eOn the jetty\r");
    eventually("the note", || site.run(&["journal", "show"]).out.find("On the jetty"));
    drop(pty);

    let (mut pty, _) = site.console();
    pty.wait_for("59°24.626′N");
    network.next().answer(&circle(40));
    pty.wait_for("radius 40 m");
    pty.press("d");
    pty.wait_for("On the jetty");
    let second = site.run(&["serve"]);
    assert!(second.status == 2 && second.err.contains("another console"), "{}", second.err);
}

/// A journal with one closed call.
fn with_history(network: &Network) -> Site {
    let site = Site::with(network, "");
    let (mut pty, address) = site.console();
    post(&address, CALL);
    network.next().answer(&arc());
    pty.wait_for("±830 m");
    pty.press("x\r");
    pty.wait_for("No calls");
    pty.press("q");
    assert_eq!(pty.exit_status(), 0);
    site
}

#[test]
fn an_earlier_call_is_found_by_place_and_shown_as_earlier_to_a_repeat_caller() {
    let network = Network::start();
    let site = with_history(&network);
    let (mut pty, address) = site.console();
    pty.press("/vaxholm");
    pty.wait_for("closed");
    pty.press("\r");
    pty.wait_for("EARLIER CALL");
    eventually("the access log", || site.run(&["journal", "access"]).out.find(" console "));
    post(&address, CALL);
    pty.wait_for("NEW CALL");
    pty.press("\t");
    assert!(pty.wait_for("EARLIER call, ").contains("Called before"));
}

#[test]
fn a_call_is_replayed_step_by_step_and_then_purged() {
    let network = Network::start();
    let site = with_history(&network);
    let mut pty = Pty::start(&site.command(&["journal", "replay"]), 80, 24);
    assert!(pty.wait_for("The end").contains("REPLAY"));
    pty.press(",,,");
    pty.wait_for("Asking Telia");
    pty.press(".p");
    assert!(pty.wait_for("can only be looked at").contains("±830 m") && network.is_unasked());

    let asked = site.run(&["journal", "purge", "--number", "0701740605"]);
    assert!(asked.status == 2 && asked.out.contains("+46 70 174 06 05"));
    assert_eq!(site.run(&["journal", "export", "--format", "csv"]).out.lines().count(), 2);
    assert_eq!(site.run(&["journal", "purge", "--all", "--yes"]).status, 0);
    assert!(site.run(&["journal", "list"]).out.starts_with("Last purge: 1 call erased"));
}

#[test]
fn locate_records_its_reason_asks_for_one_at_a_terminal_and_can_require_one() {
    let network = Network::start();
    let site = Site::with(&network, "[positioning]\nrequire_reason = false");
    network.answer_all();
    let locate = ["locate", "0701740605", "--gt", "46705000111"];
    site.run(&locate);
    site.change("require_reason = false", "require_reason = true");
    assert_eq!(site.run(&locate).status, 2);
    site.run(&[&locate[..], &["--reason", "Police case 7"]].concat());
    let mut pty = Pty::start(&site.command(&locate), 80, 24);
    pty.wait_for("Why is this phone positioned?");
    pty.press("Missing hiker\r");
    assert_eq!(pty.exit_status(), 0);

    let listed = site.run(&["journal", "list", "--by-hand"]).out;
    let reasons: Vec<&str> =
        listed.lines().map(|line| line.split_once("by hand").unwrap().1).collect();
    assert_eq!(reasons, [": Missing hiker", ": Police case 7", ", NO REASON GIVEN"]);
}

#[test]
fn a_phone_that_was_only_located_has_not_called_before() {
    let network = Network::start();
    let site = Site::with(&network, "");
    network.answer_all();
    site.run(&["locate", "0701740605", "--gt", "46705000111"]);
    let (mut pty, address) = site.console();
    post(&address, CALL);
    pty.wait_for("±40 m");
    // The journal answers in turn, so once a search is back, so is the caller's past.
    pty.press("/0701740605");
    pty.wait_for("closed");
    pty.press("\x1b");
    pty.wait_until("the call", |seen| (!seen.screen().contents().contains("closed")).then_some(()));
    assert!(!pty.wait_for("Circle, radius").contains("Called before"));
}

#[test]
fn an_export_has_the_format_that_its_file_is_named_for() {
    let network = Network::start();
    let site = Site::with(&network, "");
    network.answer_all();
    site.run(&["locate", "0701740605", "--gt", "46705000111"]);
    site.run(&["journal", "export", "-o", "day.KML"]);
    site.run(&["journal", "export", "-o", "named.kml", "--format", "geojson"]);
    assert!(site.read("day.KML").contains("<kml") && site.read("named.kml").starts_with('{'));
}

#[test]
fn a_close_is_undone_and_so_is_a_hang_up_after_a_restart() {
    let network = Network::start();
    let site = Site::with(&network, "[positioning]\nrepeat_seconds = 1");
    network.answer_all();
    let (mut pty, address) = site.console();
    post(&address, CALL);
    pty.wait_for("±40 m");
    pty.press("u\r");
    pty.wait_for("as hung up. z undoes that.");
    pty.press("x\r");
    pty.wait_for("No calls");
    pty.press("z");
    let told = |words| eventually(words, || site.run(&["journal", "show"]).out.find(words));
    told("reopened the call");
    drop(pty);

    let (mut pty, address) = site.console();
    pty.wait_for("±40 m");
    let fixes = || open_calls(&address)[0]["positions"].as_array().unwrap().len();
    let before = fixes();
    pty.press("z");
    told("took back the mark of a hang-up");
    eventually("two repeats", || (fixes() > before + 1).then_some(()));
}
