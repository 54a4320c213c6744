//! A whole journal in one file, and putting such a file in a journal's place.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use jiff::Timestamp;

use super::{Erasure, Fault, Store, erased, files_on_disk};
use crate::desk::{CallId, Query};
use crate::files;

/// What a file that has passed its check holds.
#[derive(Debug, PartialEq, Eq)]
pub struct Contents {
    pub calls: u64,
    pub events: u64,
}

pub struct Restoration {
    pub contents: Contents,
    /// Where the journal that was there has been put.
    pub replaced: Option<PathBuf>,
    /// How many of the calls that journal neither had nor knew as erased. They may have been purged.
    pub unaccounted: usize,
}

/// A file that gets its name only once it is whole, and is removed otherwise.
struct Draft(PathBuf);

impl Draft {
    fn of(source: &Store, target: &Path) -> Result<Self, Fault> {
        let draft = Self(files::with_suffix(target, &format!(".{:08x}.part", fastrand::u32(..))));
        files::create_private(&draft.0)?;
        let name = std::path::absolute(&draft.0)?;
        // It reads one moment of the journal, holds up no write, and leaves erased rows behind.
        source.db.execute("VACUUM INTO ?", [name.to_str().ok_or(Fault::NotUtf8)?])?;
        Ok(draft)
    }

    fn keep_as(self, target: &Path) -> io::Result<()> {
        File::open(&self.0)?.sync_all()?;
        fs::rename(&self.0, target)?;
        // Not every system can sync a folder.
        std::path::absolute(target)?.parent().map(|it| File::open(it)?.sync_all());
        Ok(())
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        fs::remove_file(&self.0).ok();
    }
}

impl Store {
    /// The copy is read back and checked before it gets its name.
    pub fn back_up(&self, target: &Path) -> Result<Contents, Fault> {
        let draft = Draft::of(self, target)?;
        let contents = Self::open(&draft.0)?.check()?;
        draft.keep_as(target)?;
        Ok(contents)
    }

    /// Reads every page and index.
    fn check(&self) -> Result<Contents, Fault> {
        let select =
            "SELECT integrity_check, (SELECT count(*) FROM calls), (SELECT count(*) FROM events)
                      FROM pragma_integrity_check(1)";
        match self.db.query_row(select, [], |row| <(String, i64, i64)>::try_from(row))? {
            (verdict, calls, events) if verdict == "ok" => {
                Ok(Contents { calls: calls.unsigned_abs(), events: events.unsigned_abs() })
            }
            _ => Err(Fault::Damaged),
        }
    }

    /// Opens a backup and checks it. An empty file must not pass for an empty journal.
    pub fn open_backup(path: &Path) -> Result<Self, Fault> {
        if path.metadata()?.len() == 0 {
            return Err(Fault::Damaged);
        }
        let backup = Self::open(path)?;
        backup.check()?;
        Ok(backup)
    }

    /// Puts a copy of this backup at `journal`, which no console or server may be using.
    pub fn restore_to(&self, journal: &Path, erasure: &Erasure) -> Result<Restoration, Fault> {
        let _lock = files_on_disk::lock(journal)?;
        let draft = Draft::of(self, journal)?;
        let mut copy = Self::open(&draft.0)?;
        let known =
            |old: Self| Ok((erased::after(&old.db, 0)?, old.find(&Query::default(), usize::MAX)?));
        let (purged, kept) = Self::open(journal).and_then(known).unwrap_or_default();
        if !purged.is_empty() {
            let erasing = copy.db.transaction()?;
            erased::add(&erasing, &purged, erasure)?;
            erasing.commit()?;
            copy.compact()?;
        }
        let (kept, restored) =
            (HashSet::<CallId>::from_iter(kept), copy.find(&Query::default(), usize::MAX)?);
        let unaccounted = restored.iter().filter(|call| !kept.contains(call)).count();
        let contents = copy.check()?;
        drop(copy);
        files_on_disk::give_to_owner_of(journal, &draft.0);
        let replaced = files_on_disk::set_aside(journal, "replaced", Timestamp::now())?;
        draft.keep_as(journal)?;
        Ok(Restoration { contents, replaced, unaccounted })
    }
}
