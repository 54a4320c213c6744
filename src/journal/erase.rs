//! Erasing calls, so that no trace of them is left in the file.

use std::collections::HashSet;

use jiff::Timestamp;
use rusqlite::{OptionalExtension, TransactionBehavior, params};

use super::schema::key;
use super::{Fault, Store};
use crate::desk::{CallId, Query};

/// A console can write between two batches.
const BATCH: usize = 500;

/// That there was a purge is kept. What it erased is not.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Purge {
    pub at: Timestamp,
    pub who: String,
    pub calls: usize,
}

impl Store {
    /// The closed calls that match, the newest first, and how many open ones do.
    pub fn erasable(&self, query: &Query) -> Result<(Vec<CallId>, usize), Fault> {
        let open: HashSet<CallId> = self.open_calls()?.into_iter().collect();
        let matching = match query.near {
            Some(_) => self
                .calls(query, usize::MAX)?
                .map(|found| Ok(found?.0.id))
                .collect::<Result<_, Fault>>()?,
            None => self.find(query, usize::MAX)?,
        };
        let (spared, closed): (Vec<_>, _) = matching.into_iter().partition(|id| open.contains(id));
        Ok((closed, spared.len()))
    }

    /// Overwrites the rows. Copies may linger in the file's unused space until it is compacted.
    pub fn erase(&mut self, calls: &[CallId], who: &str, now: Timestamp) -> Result<(), Fault> {
        for batch in calls.chunks(BATCH) {
            let erasing = self.db.transaction_with_behavior(TransactionBehavior::Immediate)?;
            for sql in [
                "DELETE FROM events WHERE call = ?",
                "DELETE FROM places WHERE call = ?",
                "DELETE FROM calls WHERE id = ?",
            ] {
                batch.iter().try_for_each(|call| {
                    erasing.prepare_cached(sql)?.execute([key(*call)]).map(drop)
                })?;
            }
            erasing.execute(
                "INSERT INTO purges VALUES (?, ?, ?)",
                params![now.as_microsecond(), who, batch.len() as i64],
            )?;
            erasing.commit()?;
        }
        Ok(())
    }

    /// Writes the file anew, and empties the log beside it.
    pub fn compact(&self) -> Result<(), Fault> {
        self.db.execute_batch("VACUUM")?;
        self.checkpoint()
    }

    pub fn last_purge(&self) -> Result<Option<Purge>, Fault> {
        let latest =
            "SELECT at, who, sum(calls) FROM purges GROUP BY at, who ORDER BY at DESC LIMIT 1";
        let row =
            self.db.query_row(latest, [], |row| <(i64, String, i64)>::try_from(row)).optional()?;
        Ok(row.and_then(|(at, who, calls)| {
            Some(Purge {
                at: Timestamp::from_microsecond(at).ok()?,
                who,
                calls: calls.try_into().ok()?,
            })
        }))
    }
}
