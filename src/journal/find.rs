//! The ids of the calls that a query may match, from the journal's indexes.

use rusqlite::params_from_iter;
use rusqlite::types::Value;

use super::schema::key;
use super::{Fault, Store};
use crate::desk::{CallId, Query};

/// So many ids are held at a time. Between two pages, nothing holds up a purge.
const PAGE: usize = 20_000;

/// A call's place in the order of arrival: the time in microseconds, and its key.
type Turn = (i64, i64);

impl Store {
    /// The newest first.
    pub(super) fn find(&self, query: &Query, most: usize) -> Result<Vec<CallId>, Fault> {
        Ok(self.page(query, None, most)?.into_iter().map(id).collect())
    }

    /// All of them, in flat memory. `wanted` is how many the reader is likely to take.
    pub(super) fn find_in_pages<'a>(
        &'a self,
        query: &'a Query,
        wanted: usize,
    ) -> impl Iterator<Item = Result<CallId, Fault>> + 'a {
        // Where the next page begins, while there may be one.
        let (size, mut next) = (wanted.clamp(1, PAGE), Some(None));
        let pages = std::iter::from_fn(move || {
            let page = self.page(query, next.take()?, size);
            next = page.as_ref().ok().and_then(|page| page.get(size - 1).copied()).map(Some);
            Some(page)
        });
        pages.flat_map(|page| {
            page.map_or_else(|why| vec![Err(why)], |it| it.into_iter().map(id).map(Ok).collect())
        })
    }

    pub(super) fn count(&self, query: &Query) -> Result<usize, Fault> {
        let (condition, values) = condition(query, None);
        let select = format!("SELECT count(*) FROM calls WHERE {condition}");
        let count: i64 = self.db.query_row(&select, params_from_iter(values), |row| row.get(0))?;
        Ok(count.unsigned_abs() as usize)
    }

    fn page(&self, query: &Query, before: Option<Turn>, most: usize) -> Result<Vec<Turn>, Fault> {
        let (condition, mut values) = condition(query, before);
        values.push(i64::try_from(most).unwrap_or(-1).into());
        let mut select = self.db.prepare_cached(&format!(
            "SELECT arrived, id FROM calls WHERE {condition} ORDER BY arrived DESC, id DESC LIMIT ?"
        ))?;
        let turns = select.query_map(params_from_iter(values), |row| Turn::try_from(row))?;
        Ok(turns.collect::<Result<_, _>>()?)
    }
}

fn id((_, key): Turn) -> CallId {
    key.cast_unsigned().into()
}

fn condition(query: &Query, before: Option<Turn>) -> (String, Vec<Value>) {
    let (mut sql, mut values) = ("1".to_owned(), Vec::new());
    let mut demand = |condition: &str, with: Option<Vec<Value>>| {
        if let Some(with) = with {
            sql += &format!(" AND {condition}");
            values.extend(with);
        }
    };
    demand("id = ?", query.id.map(|id| vec![key(id).into()]));
    demand("number = ?", query.number.as_ref().map(|it| vec![it.digits().to_owned().into()]));
    demand("arrived >= ?", query.since.map(|time| vec![time.as_microsecond().into()]));
    // One upper bound, so that the index is entered where the last page ended.
    let until = before.map(|(at, _)| at + 1).or(query.until.map(|time| time.as_microsecond()));
    demand("arrived < ?", until.map(|at| vec![at.into()]));
    demand("(+arrived, +id) < (?, ?)", before.map(|(at, key)| vec![at.into(), key.into()]));
    demand("by_hand", query.by_hand.then(Vec::new));
    demand(
        "id IN (SELECT call FROM places WHERE lat BETWEEN ? AND ? AND lon BETWEEN ? AND ?)",
        query.near.map(|(at, metres)| {
            let north = metres / 110_000.0;
            let east = north / (at.lat.abs() + north).min(90.0).to_radians().cos();
            [at.lat - north, at.lat + north, at.lon - east, at.lon + east].map(Value::from).into()
        }),
    );
    demand(
        "EXISTS (SELECT 1 FROM events WHERE call = id AND ? IN (record ->> '$.by.operator.desk', record ->> '$.by.operator.user'))",
        query.operator.clone().map(|name| vec![name.into()]),
    );
    (sql, values)
}
