//! Finding calls in a journal.

use jiff::{Timestamp, ToSpan};
use rusqlite::types::Value;
use rusqlite::{OptionalExtension, params, params_from_iter};

use super::schema::{ids, key};
use super::store::rows;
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
        Ok(rows(&self.db, call)?.into_iter().map(|(_, record)| record).collect())
    }

    pub fn unsettled(&self) -> Result<Unsettled, Fault> {
        unsettled::read(&self.db)
    }

    /// The newest first, as they are read.
    pub fn calls<'a>(
        &'a self,
        query: &'a Query,
        most: usize,
    ) -> Result<impl Iterator<Item = Result<(Call, Vec<Record>), Fault>> + 'a, Fault> {
        // Only the call, rebuilt from its records, tells which of its fixes counts, so a place needs more candidates.
        let found = self.find(query, if query.near.is_some() { usize::MAX } else { most })?;
        let whole = |id| {
            self.records(id).map(|records| {
                Call::from_records(&records)
                    .filter(|call| query.admits(call))
                    .map(|call| (call, records))
            })
        };
        Ok(found.into_iter().map(whole).filter_map(Result::transpose).take(most))
    }

    /// The latest calls that match, without their raw messages.
    pub fn search(&self, query: &Query) -> Result<Vec<Vec<Record>>, Fault> {
        self.calls(query, MAX_FOUND)?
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

    pub(super) fn find(&self, query: &Query, most: usize) -> Result<Vec<CallId>, Fault> {
        let (mut sql, mut values) =
            ("SELECT id FROM calls WHERE 1".to_owned(), Vec::<Value>::new());
        let mut demand = |condition: &str, with: Option<Vec<Value>>| {
            if let Some(with) = with {
                sql += &format!(" AND {condition}");
                values.extend(with);
            }
        };
        demand("id = ?", query.id.map(|id| vec![key(id).into()]));
        demand(
            "number = ?",
            query.number.as_ref().map(|number| vec![number.digits().to_owned().into()]),
        );
        demand("arrived >= ?", query.since.map(|time| vec![time.as_microsecond().into()]));
        demand("arrived < ?", query.until.map(|time| vec![time.as_microsecond().into()]));
        demand("by_hand", query.by_hand.then(Vec::new));
        demand(
            "id IN (SELECT call FROM places WHERE lat BETWEEN ? AND ? AND lon BETWEEN ? AND ?)",
            query.near.map(|(at, metres)| {
                let north = metres / 110_000.0;
                let east = north / (at.lat.abs() + north).min(90.0).to_radians().cos();
                [at.lat - north, at.lat + north, at.lon - east, at.lon + east]
                    .map(Value::from)
                    .into()
            }),
        );
        demand(
            "EXISTS (SELECT 1 FROM events WHERE call = id AND ? IN (record ->> '$.by.operator.desk', record ->> '$.by.operator.user'))",
            query.operator.clone().map(|name| vec![name.into()]),
        );
        values.push(i64::try_from(most).unwrap_or(-1).into());
        ids(
            &self.db,
            &format!("{sql} ORDER BY arrived DESC, id DESC LIMIT ?"),
            params_from_iter(values),
        )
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
