//! Two processes at one file, in the cases where SQLite would not wait by itself.

use std::sync::Barrier;
use std::time::Duration;

use super::*;

#[test]
fn a_checkpoint_waits_for_one_that_another_process_has_begun() {
    static HAS_BEGUN: Barrier = Barrier::new(2);
    let (folder, mut store) = Folder::holding(&[]);
    let [reader, mut other] = [(); 2].map(|()| Store::open(&folder.path()).unwrap());
    // A reader of an earlier state is what keeps the other checkpoint going.
    reader.db.execute_batch("BEGIN; SELECT * FROM events").unwrap();
    let mut desk = TestDesk::new();
    desk.ring(NUMBER, TELIA);
    store.write(&appended(&desk.records)).unwrap();
    let linger = |_| {
        HAS_BEGUN.wait();
        std::thread::sleep(Duration::from_millis(100));
        false
    };
    other.db.busy_handler(Some(linger)).unwrap();
    let other = std::thread::spawn(move || other.db.execute_batch("PRAGMA wal_checkpoint(FULL)"));

    HAS_BEGUN.wait();
    drop(reader);
    wal::checkpoint(&store.db).unwrap();
    assert!(folder.files().contains(&("journal.db-wal".into(), Vec::new())));
    other.join().unwrap().unwrap();
}

#[test]
fn a_journal_without_a_log_is_given_one_once_another_process_has_written() {
    let (folder, store) = Folder::holding(&[]);
    store.db.execute_batch("PRAGMA journal_mode = DELETE; BEGIN IMMEDIATE").unwrap();
    let other = std::thread::spawn(move || {
        std::thread::sleep(Duration::from_millis(100));
        drop(store);
    });
    let store = Store::open_or_create(&folder.path()).unwrap();
    let mode = store.db.query_row("PRAGMA journal_mode", [], |row| row.get::<_, String>(0));
    assert_eq!(mode.unwrap(), "wal");
    other.join().unwrap();
}
