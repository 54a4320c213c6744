//! The journal on a real disk.

mod access;
mod erasing;
mod exports;
mod faults;
mod hall;
mod sharing;
mod store;

use std::path::PathBuf;

use super::*;
use crate::desk::tests::{NUMBER, TELIA, TestDesk};
use crate::desk::{Act, Call, CallId, Query, Record};
use crate::position::samples;

struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self) -> PathBuf {
        self.0.path().join("journal.db")
    }

    fn holding(records: &[Record]) -> (Self, Store) {
        let folder = Self::new();
        let mut store = Store::open_or_create(&folder.path()).unwrap();
        store.write(&appended(records)).unwrap();
        (folder, store)
    }

    /// Each file's name and bytes.
    fn files(&self) -> Vec<(String, Vec<u8>)> {
        let files = std::fs::read_dir(self.0.path()).unwrap().flatten();
        files
            .map(|file| {
                (file.file_name().into_string().unwrap(), std::fs::read(file.path()).unwrap())
            })
            .collect()
    }
}

fn by_kim() -> Erasure {
    Erasure { at: jiff::Timestamp::UNIX_EPOCH, who: "kim".into() }
}

fn appended(records: &[Record]) -> Vec<Change> {
    records.iter().cloned().map(Change::Append).collect()
}

fn found(store: &Store, query: &Query) -> Vec<CallId> {
    store.calls(query, usize::MAX).map(|found| found.unwrap().0.id).collect()
}

/// A call with a fix and a note.
fn work(desk: &mut TestDesk, number: &str, note: &str) -> CallId {
    let call = desk.ring(number, TELIA);
    desk.locate(call, samples::arc());
    desk.act(call, Act::Note(note.into()));
    call
}
