//! Finding the calls to erase, and erasing them so that no trace is left in the file.

use std::collections::HashSet;
use std::path::Path;

use jiff::Timestamp;
use rusqlite::{Connection, OptionalExtension, TransactionBehavior};

use super::erased::{self, Erasure};
use super::schema::ids;
use super::{Fault, Store, wal};
use crate::desk::{CallId, Query};

/// A console can write between two batches.
const BATCH: usize = 500;

/// A call without one is a remnant: no desk can show it, and so none will ever close it.
const HAS_BEGINNING: &str =
    "EXISTS (SELECT 1 FROM events WHERE call = id AND record ->> '$.event.kind' = 'arrived')";

impl Store {
    /// The closed calls that match, the newest first, and how many open ones do.
    pub fn erasable(&self, query: &Query) -> Result<(Vec<CallId>, usize), Fault> {
        let mut matching = match query.near {
            Some(_) => self
                .calls(query, usize::MAX)
                .map(|found| Ok(found?.0.id))
                .collect::<Result<_, Fault>>()?,
            None => self.find(query, usize::MAX)?,
        };
        matching.extend(self.remnants_that_name(query)?);
        let open = at_desks(&self.db)?;
        let (spared, closed): (Vec<_>, _) = matching.into_iter().partition(|id| open.contains(id));
        Ok((closed, spared.len()))
    }

    /// A remnant is not filed under its number, though its requests hold that.
    fn remnants_that_name(&self, query: &Query) -> Result<Vec<CallId>, Fault> {
        let Some(number) = &query.number else { return Ok(Vec::new()) };
        let select = format!(
            "SELECT id FROM calls WHERE number IS NULL AND NOT {HAS_BEGINNING}
             AND EXISTS (SELECT 1 FROM events WHERE call = id AND instr(record, ?))"
        );
        let mut remnants = ids(&self.db, &select, [format!("\"{}\"", number.digits())])?;
        let otherwise = Query { number: None, ..query.clone() };
        let matches = |id| self.find(&Query { id: Some(id), ..otherwise.clone() }, 1);
        remnants.retain(|id| query.id.is_none_or(|wanted| wanted == *id));
        let found: Vec<_> = remnants.into_iter().map(matches).collect::<Result<_, _>>()?;
        Ok(found.concat())
    }

    /// Gives those that are spared, since they have been reopened. Copies of the others may linger
    /// in the file's unused space until it is compacted.
    pub fn erase(&mut self, calls: &[CallId], erasure: &Erasure) -> Result<Vec<CallId>, Fault> {
        let mut spared = Vec::new();
        for batch in calls.chunks(BATCH) {
            let erasing = self.db.transaction_with_behavior(TransactionBehavior::Immediate)?;
            let open = at_desks(&erasing)?;
            let (reopened, closed): (Vec<_>, Vec<_>) =
                batch.iter().partition(|id| open.contains(id));
            erased::add(&erasing, &closed, erasure)?;
            erasing.commit()?;
            spared.extend(reopened);
        }
        Ok(spared)
    }

    /// Writes the file anew, and empties the log beside it. SQLite's working copy holds every call,
    /// so it is made in the journal's own folder. That setting is the whole process's.
    pub fn compact(&self) -> Result<(), Fault> {
        let folder = self.db.path().map(Path::new).and_then(Path::parent);
        let folder = folder.and_then(Path::to_str).ok_or(Fault::NotUtf8)?;
        self.db.pragma_update(None, "temp_store_directory", folder)?;
        self.db.execute_batch("VACUUM")?;
        wal::checkpoint(&self.db)
    }

    /// With how many calls it erased.
    pub fn last_purge(&self) -> Result<Option<(Erasure, usize)>, Fault> {
        let latest =
            "SELECT at, who, sum(calls) FROM purges GROUP BY at, who ORDER BY at DESC LIMIT 1";
        let row =
            self.db.query_row(latest, [], |row| <(i64, String, i64)>::try_from(row)).optional()?;
        Ok(row.and_then(|(at, who, calls)| {
            Some((
                Erasure { at: Timestamp::from_microsecond(at).ok()?, who },
                calls.try_into().ok()?,
            ))
        }))
    }
}

fn at_desks(db: &Connection) -> Result<HashSet<CallId>, Fault> {
    let select =
        format!("SELECT id FROM calls INDEXED BY open_calls WHERE is_open AND {HAS_BEGINNING}");
    Ok(HashSet::from_iter(ids(db, &select, [])?))
}
