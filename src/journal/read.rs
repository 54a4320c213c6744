//! Reading calls from a journal.

use jiff::{Timestamp, ToSpan};
use rusqlite::{OptionalExtension, params};

use super::schema::{ids, key};
use super::store::{Raw, rows};
use super::{Fault, Store, Unsettled, erased, unsettled};
use crate::call::ANumber;
use crate::desk::{Call, CallId, Query, Record};

const MAX_FOUND: usize = 50;

/// What a desk needs to take up its work again.
#[derive(Debug, Default)]
pub struct Restored {
    /// Those of the open calls.
    pub records: Vec<Record>,
    /// Who has called in the last day, oldest first.
    pub callers: Vec<(CallId, ANumber, Timestamp)>,
    pub last_id: CallId,
    pub unsettled: Unsettled,
}

impl Store {
    pub fn records(&self, call: CallId) -> Result<Vec<Record>, Fault> {
        Ok(rows(&self.db, call, Raw::With)?.into_iter().map(|(_, record)| record).collect())
    }

    pub fn unsettled(&self) -> Result<Unsettled, Fault> {
        unsettled::read(&self.db)
    }

    /// The newest first, as they are read.
    pub fn calls<'a>(
        &'a self,
        query: &'a Query,
        most: usize,
    ) -> impl Iterator<Item = Result<(Call, Vec<Record>), Fault>> + 'a {
        // Only the call, rebuilt from its records, tells which of its fixes counts, so a place needs more candidates.
        let found = self.find_in_pages(query, if query.near.is_some() { usize::MAX } else { most });
        found
            .map(|id| self.call_if_admitted(id?, query, Raw::With))
            .filter_map(Result::transpose)
            .take(most)
    }

    pub(super) fn call_if_admitted(
        &self,
        id: CallId,
        query: &Query,
        raw: Raw,
    ) -> Result<Option<(Call, Vec<Record>)>, Fault> {
        let records =
            Vec::from_iter(rows(&self.db, id, raw)?.into_iter().map(|(_, record)| record));
        Ok(Call::from_records(&records).filter(|call| query.admits(call)).zip(Some(records)))
    }

    /// The latest calls that match, without their raw messages.
    pub fn search(&self, query: &Query) -> Result<Vec<Vec<Record>>, Fault> {
        self.calls(query, MAX_FOUND)
            .map(|found| Ok(found?.1.iter().map(Record::slimmed).collect()))
            .collect()
    }

    /// When the last record was made, of those from before a time.
    pub fn latest(&self, before: Timestamp) -> Result<Option<Timestamp>, Fault> {
        let select = "SELECT at FROM events WHERE at < ? ORDER BY seq DESC LIMIT 1";
        let at =
            self.db.query_row(select, [before.as_microsecond()], |row| row.get(0)).optional()?;
        Ok(at.and_then(|at| Timestamp::from_microsecond(at).ok()))
    }

    /// The open calls, and those that the last `most` records from a time on are about.
    pub fn recent_calls(&self, since: Timestamp, most: u32) -> Result<Vec<CallId>, Fault> {
        let select =
            "SELECT DISTINCT call FROM (SELECT call, at FROM events ORDER BY seq DESC LIMIT ?)
                      WHERE at >= ? AND call < ?";
        let recent =
            ids(&self.db, select, params![most, since.as_microsecond(), key(CallId::ONE_OFF)])?;
        Ok([recent, self.open_calls()?].concat())
    }

    fn open_calls(&self) -> Result<Vec<CallId>, Fault> {
        ids(&self.db, "SELECT id FROM calls INDEXED BY open_calls WHERE is_open", [])
    }

    pub fn restore(&self, now: Timestamp) -> Result<Restored, Fault> {
        let records = self
            .open_calls()?
            .into_iter()
            .map(|id| self.records(id))
            .collect::<Result<Vec<_>, _>>()?;
        let last = ids(
            &self.db,
            "SELECT id FROM calls WHERE id < ? ORDER BY id DESC LIMIT 1",
            [key(CallId::ONE_OFF)],
        )?;
        let since = now.saturating_sub(24.hours()).unwrap_or(now).as_microsecond();
        let mut select = self.db.prepare("SELECT number, arrived, id FROM calls WHERE arrived >= ? AND id < ? AND number NOT NULL ORDER BY arrived")?;
        let callers = select.query_map(params![since, key(CallId::ONE_OFF)], |row| {
            let number = ANumber::international(row.get_ref(0)?.as_str().unwrap_or_default()).ok();
            let (at, id) = (Timestamp::from_microsecond(row.get(1)?).ok(), row.get::<_, i64>(2)?);
            Ok(number.zip(at).map(|(number, at)| (id.cast_unsigned().into(), number, at)))
        })?;
        let callers = callers.filter_map(Result::transpose).collect::<Result<_, _>>()?;
        Ok(Restored {
            records: records.into_iter().flatten().collect(),
            callers,
            // An erased call's id could never be written under again.
            last_id: last.into_iter().fold(erased::extent(&self.db)?.1, CallId::max),
            unsettled: self.unsettled()?,
        })
    }
}
