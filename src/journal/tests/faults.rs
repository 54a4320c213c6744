//! A journal that is locked, damaged or taken away, and how it catches up.

use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use jiff::{SignedDuration, Timestamp};

use super::*;

fn take(folder: &Folder, retention: Option<SignedDuration>) -> (Journal, Receiver<Option<String>>) {
    let (journal, _) = Journal::take(JournalOptions { path: folder.path(), retention }).unwrap();
    let (tell, states) = mpsc::channel();
    journal.listen(move |news| {
        if let News::State(state) = news {
            tell.send(state).ok();
        }
    });
    (journal, states)
}

fn next(states: &Receiver<Option<String>>) -> String {
    states.recv_timeout(Duration::from_secs(90)).unwrap().unwrap_or("ok".into())
}

fn is_stored(journal: &Journal) -> bool {
    let (tell, told) = mpsc::channel();
    journal.when_stored(move |is_stored| tell.send(is_stored).unwrap());
    told.recv().unwrap()
}

fn calls_in(folder: &Folder) -> Vec<CallId> {
    found(&Store::open(&folder.path()).unwrap(), &Query::default())
}

#[test]
fn rule_10_a_locked_journal_says_so_and_catches_up() {
    let (folder, mut desk) = (Folder::new(), TestDesk::new());
    let (journal, states) = take(&folder, None);
    assert_eq!(next(&states), "ok");
    let other = Store::open(&folder.path()).unwrap();
    other.db.execute_batch("BEGIN IMMEDIATE").unwrap();
    let call = work(&mut desk, NUMBER, "-");
    journal.append(&desk.records);
    assert!(next(&states).contains("another program has locked it"));
    drop(other);
    assert_eq!((next(&states), calls_in(&folder)), ("ok".into(), vec![call]));
}

#[test]
fn a_damaged_file_is_set_aside_as_it_was() {
    let (folder, damaged) = (Folder::new(), b"not a database ".repeat(500));
    std::fs::write(folder.path(), &damaged).unwrap();
    let (journal, states) = take(&folder, None);
    assert!(next(&states).contains("is set aside as") && is_stored(&journal));
    assert!(
        folder.files().iter().any(|(name, bytes)| name.contains(".damaged-") && *bytes == damaged)
    );
}

#[cfg(unix)]
#[test]
fn a_file_that_is_removed_is_begun_anew_with_the_open_calls() {
    let (folder, mut desk) = (Folder::new(), TestDesk::new());
    let (journal, _states) = take(&folder, None);
    let call = work(&mut desk, NUMBER, "-");
    journal.append(&desk.records);
    assert!(is_stored(&journal));
    std::fs::remove_dir_all(folder.0.path()).unwrap();
    assert!(is_stored(&journal));
    assert_eq!(calls_in(&folder), [call]);
}

#[cfg(unix)]
#[test]
fn its_files_are_private_and_one_console_has_them_at_a_time() {
    use std::os::unix::fs::MetadataExt;
    let folder = Folder::new();
    let (journal, _states) = take(&folder, None);
    assert!(is_stored(&journal));
    for (name, _) in folder.files() {
        assert_eq!(folder.0.path().join(&name).metadata().unwrap().mode() & 0o077, 0, "{name}");
    }
    assert!(matches!(
        Journal::take(JournalOptions { path: folder.path(), retention: None }),
        Err(Fault::InUse)
    ));
}

#[test]
fn retention_erases_only_closed_calls_that_are_old_and_only_where_it_is_set() {
    let mut desk = TestDesk::new();
    let calls = [(100, false), (99, true), (1, true)].map(|(days, closes)| {
        desk.now = Timestamp::now() - SignedDuration::from_hours(24 * days);
        let call = work(&mut desk, NUMBER, "-");
        desk.act(call, if closes { Act::Close } else { Act::Take });
        call
    });
    for (retention, kept) in
        [(None, &[2, 1, 0][..]), (Some(SignedDuration::from_hours(24 * 30)), &[2, 0])]
    {
        let (folder, _) = Folder::holding(&desk.records);
        let (_journal, states) = take(&folder, retention);
        assert_eq!(next(&states), "ok");
        assert_eq!(calls_in(&folder), kept.iter().map(|index| calls[*index]).collect::<Vec<_>>());
    }
}

#[test]
fn closing_says_so_when_a_reader_keeps_events_in_the_log() {
    let (folder, mut desk) = (Folder::new(), TestDesk::new());
    let (journal, _states) = take(&folder, None);
    let reader = Store::open(&folder.path()).unwrap();
    reader.db.execute_batch("BEGIN; SELECT count(*) FROM events").unwrap();
    work(&mut desk, NUMBER, "-");
    journal.append(&desk.records);
    assert_eq!(journal.close(), Err(writer::Unclosed::InLog));
}
