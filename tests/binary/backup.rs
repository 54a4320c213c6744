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

fn ids(calls: &[serde_json::Value]) -> Vec<String> {
    let mut ids = Vec::from_iter(calls.iter().map(|call| call["id"].as_str().unwrap().to_owned()));
    ids.sort();
    ids
}

fn listed(site: &Site) -> Vec<String> {
    ids(&site.run(&["journal", "list", "--json", "--limit", "0"]).json())
}

#[test]
fn a_backup_made_while_calls_come_is_restored_by_copying_it_into_place() {
    let network = Network::start();
    let site = Site::with(&network, "");
    network.answer_all();
    let (_server, address) = site.serve();
    let before = Vec::from_iter((0..20).map(|n| post(&address, &caller(n))));
    let made = std::thread::scope(|scope| {
        let backing_up = scope.spawn(|| site.run(&["journal", "backup", "copy.db"]));
        (20..)
            .take_while(|_| !backing_up.is_finished())
            .for_each(|n| _ = post(&address, &caller(n)));
        backing_up.join().unwrap()
    });
    assert!(made.status == 0 && made.out.starts_with("Wrote and checked"), "{}", made.err);
    let mode = std::os::unix::fs::MetadataExt::mode(&site.path("copy.db").metadata().unwrap());
    assert_eq!(mode & 0o077, 0);
    assert_eq!(site.run(&["journal", "backup", "copy.db"]).status, 2);

    let other = Site::with(&Network::start(), "");
    std::fs::copy(site.path("copy.db"), other.path("journal.db")).unwrap();
    let (_server, address) = other.serve();
    assert_eq!(ids(&open_calls(&address))[..20], before);
    let reader = rusqlite::Connection::open(other.path("journal.db")).unwrap();
    reader.execute_batch("BEGIN; SELECT count(*) FROM events").unwrap();
    post(&address, CALL);
}

#[test]
fn restoring_waits_for_a_stop_keeps_what_was_there_and_brings_no_purged_call_back() {
    let network = Network::start();
    let site = Site::with(&network, "");
    network.answer_all();
    site.run(&["locate", "0701740666", "--gt", "46705000111"]);
    let (mut server, address) = site.serve();
    let kept = post(&address, CALL);
    site.run(&["journal", "backup", "copy.db"]);
    site.run(&["journal", "purge", "--number", "0701740666", "--yes"]);
    post(&address, &caller(1));
    let refused = site.run(&["journal", "restore", "copy.db"]);
    assert!(refused.status == 1 && refused.err.contains("stop that first"), "{}", refused.err);

    // It leaves its log beside the journal.
    server.kill();
    let restored = site.run(&["journal", "restore", "copy.db"]);
    assert_eq!((restored.status, listed(&site)), (0, vec![kept]), "{}", restored.err);
    let journal = std::fs::read(site.path("journal.db")).unwrap();
    assert!(memchr::memmem::find(&journal, b"1740666").is_none());
    let replaced = restored.out.split_once("is now ").unwrap().1.trim_end_matches(['.', '\n']);
    site.change("journal.db", replaced);
    assert_eq!(listed(&site).len(), 2);
    assert!(!restored.out.contains("purge again"));

    // One that was begun after a loss knows of no purge.
    site.change(replaced, "new.db");
    site.serve().0.stop();
    assert!(site.run(&["journal", "restore", "copy.db"]).out.contains("2 calls had been purged"));
}

#[test]
fn a_damaged_backup_is_neither_made_nor_restored() {
    let network = Network::start();
    let site = Site::with(&network, "");
    network.answer_all();
    site.run(&["locate", "0701740605", "--gt", "46705000111"]);
    let whole = std::fs::read(site.path("journal.db")).unwrap();
    let mut scribbled = whole.clone();
    scribbled[4096..8192].fill(0x55);
    for damaged in [&whole[..whole.len() / 2], &scribbled, b"", b"no database"] {
        site.write("copy.db", damaged);
        let refused = site.run(&["journal", "restore", "copy.db"]);
        assert!(refused.status == 1 && refused.err.contains("damaged"), "{}", refused.err);
        assert_eq!(listed(&site).len(), 1);
    }

    site.write("journal.db", scribbled);
    assert_eq!(site.run(&["journal", "backup", "out/new.db"]).status, 2);
    std::fs::create_dir(site.path("out")).unwrap();
    assert_eq!(site.run(&["journal", "backup", "out/new.db"]).status, 1);
    assert_eq!(site.path("out").read_dir().unwrap().count(), 0);
}
