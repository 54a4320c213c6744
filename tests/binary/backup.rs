//! Copying a journal, backing it up while calls come, and restoring it.

use crate::support::*;

/// How many calls `journal.db` holds, without the files beside it.
fn calls_in_a_copy(site: &Site) -> usize {
    let other = Site::asking("http://127.0.0.1:1/", "");
    std::fs::copy(site.path("journal.db"), other.path("journal.db")).unwrap();
    other.run(&["journal", "list", "--json", "--limit", "0"]).json().len()
}

#[test]
fn after_a_server_a_console_or_a_locate_has_stopped_the_journal_is_one_file() {
    let network = Network::start();
    let site = Site::with(&network, "");
    network.answer_all();
    let is_one_file_of = |calls| {
        assert_eq!(calls_in_a_copy(&site), calls);
        assert!(!site.path("journal.db-wal").exists() && !site.path("journal.db-shm").exists());
    };

    let (mut server, address) = site.serve();
    post(&address, &caller(1));
    assert_eq!(server.stop(), Some(0));
    is_one_file_of(1);

    let (mut pty, address) = site.console();
    post(&address, &caller(2));
    pty.wait_for("900002");
    pty.press("q\r");
    assert_eq!(pty.exit_status(), 0);
    is_one_file_of(2);

    site.run(&["locate", "0701740605", "--gt", "46705000111"]);
    is_one_file_of(3);
}
