//! A purge, beside a console that runs.

use crate::support::*;

#[test]
fn a_purged_call_leaves_a_running_console_and_has_not_called_before() {
    let network = Network::start();
    let site = Site::with(&network, "");
    network.answer_all();
    let (mut pty, address) = site.console();
    post(&address, CALL);
    pty.wait_for("±40 m");
    pty.press("x\r");
    pty.wait_for("No calls");
    pty.press("/0701740605");
    pty.wait_for("1 call");

    eventually("a purge, once the journal has the call as closed", || {
        let purged = site.run(&["journal", "purge", "--all", "--yes"]);
        assert_eq!(purged.status, 0, "{}", purged.err);
        purged.out.find("Erased.")
    });
    pty.wait_for("No call matches");
    pty.press("\x1b");
    pty.wait_for("? help");
    pty.press("z");
    pty.wait_for("There is nothing to undo");

    post(&address, CALL);
    let screen = pty.wait_for("±40 m");
    assert!(!screen.contains("2nd call") && !screen.contains("Called before"), "{screen}");
}

#[test]
fn a_purge_makes_its_working_copy_beside_the_journal() {
    let network = Network::start();
    let site = Site::with(&network, "");
    network.answer_all();
    site.run(&["locate", "0701740605", "--gt", "46705000111"]);
    // SQLite keeps a working copy in memory until it outgrows 2 MB.
    let ballast = "CREATE TABLE ballast AS SELECT zeroblob(8000000)";
    rusqlite::Connection::open(site.path("journal.db")).unwrap().execute_batch(ballast).unwrap();
    let temporary = site.path("tmp");
    std::fs::create_dir(&temporary).unwrap();
    let changed = || temporary.metadata().unwrap().modified().unwrap();
    std::fs::File::open(&temporary).unwrap().set_modified(std::time::UNIX_EPOCH).unwrap();

    let mut purge = site.command(&["journal", "purge", "--all", "--yes"]);
    let purged = purge.env("TMPDIR", &temporary).output().unwrap();
    assert!(purged.status.success());
    assert_eq!(changed(), std::time::UNIX_EPOCH);
}

#[test]
fn the_question_states_the_cut_off_time() {
    let network = Network::start();
    let site = Site::with(&network, "");
    network.answer_all();
    site.run(&["locate", "0701740605", "--gt", "46705000111"]);
    let purge = site.command(&["journal", "purge", "--until", "2099-01-01T12:00+01:00"]);
    let mut pty = Pty::start(&purge, 200, 24);
    pty.wait_for("Type yes to erase 1 call from before 2099-01-01 11:00:00 UTC:");
    pty.press("no\r");
    assert_eq!(pty.exit_status(), 1);
    assert_eq!(site.run(&["journal", "list", "--json"]).json().len(), 1);
}
