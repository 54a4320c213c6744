//! The access log: who has shown or exported which calls.
//!
//! It holds ids and never a number, a filter or a file's name, so it can outlive a purge.

use jiff::Timestamp;
use rusqlite::{Connection, Transaction, TransactionBehavior, params};
use serde::{Deserialize, Serialize};

use super::schema::{has_table, ids, key};
use super::{Fault, Store};
use crate::call::ANumber;
use crate::desk::{Actor, CallId};

/// These are added to a journal of format 1 by its first access.
const TABLES: &str = "
    CREATE TABLE IF NOT EXISTS accesses (seq INTEGER PRIMARY KEY, at INTEGER NOT NULL,
        desk TEXT NOT NULL, user TEXT NOT NULL, how TEXT NOT NULL, UNIQUE (at, desk, user, how));
    CREATE TABLE IF NOT EXISTS accessed (access INTEGER NOT NULL, call INTEGER NOT NULL,
        PRIMARY KEY (access, call)) WITHOUT ROWID;
    CREATE INDEX IF NOT EXISTS accessed_by_call ON accessed (call);";

/// One command, or one look from a console.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Access {
    pub at: Timestamp,
    pub desk: String,
    pub user: String,
    /// "show", "export csv", "console" and so on.
    pub how: String,
}

/// An access must meet every part that is given.
#[derive(Debug, Default)]
pub struct AccessQuery {
    pub call: Option<CallId>,
    pub number: Option<ANumber>,
    pub since: Option<Timestamp>,
    pub until: Option<Timestamp>,
    /// A desk or a user.
    pub by: Option<String>,
}

impl Access {
    pub fn new(by: &Actor, how: &str, at: Timestamp) -> Self {
        let (desk, user) = match by {
            Actor::Operator { desk, user } => (desk.clone(), user.clone()),
            other => (other.to_string(), String::new()),
        };
        Self { at, desk, user, how: how.into() }
    }

    pub fn by(&self) -> Actor {
        Actor::Operator { desk: self.desk.clone(), user: self.user.clone() }
    }
}

/// The same access may be added again, with more calls.
pub(super) fn add(db: &Connection, access: &Access, calls: &[CallId]) -> Result<(), Fault> {
    db.execute_batch(TABLES)?;
    let Access { at, desk, user, how } = access;
    let seq: i64 = db.query_row(
        "INSERT INTO accesses (at, desk, user, how) VALUES (?, ?, ?, ?)
         ON CONFLICT DO UPDATE SET how = how RETURNING seq",
        params![at.as_microsecond(), desk, user, how],
        |row| row.get(0),
    )?;
    let mut insert = db.prepare_cached("INSERT OR IGNORE INTO accessed VALUES (?, ?)")?;
    Ok(calls.iter().try_for_each(|call| insert.execute([seq, key(*call)]).map(drop))?)
}

impl Store {
    /// It is on the disk when this returns, and may be called while calls are being read.
    pub fn log_access(&self, access: &Access, calls: &[CallId]) -> Result<(), Fault> {
        let writing = Transaction::new_unchecked(&self.db, TransactionBehavior::Immediate)?;
        add(&writing, access, calls)?;
        Ok(writing.commit()?)
    }

    /// The latest first, each with its key for [`Self::accessed`].
    pub fn accesses(&self, query: &AccessQuery, most: usize) -> Result<Vec<(i64, Access)>, Fault> {
        if !has_table(&self.db, "accesses")? {
            return Ok(Vec::new());
        }
        let mut select = self.db.prepare_cached(
            "SELECT seq, at, desk, user, how FROM accesses
             WHERE (?1 IS NULL OR seq IN (SELECT access FROM accessed WHERE call = ?1))
               AND (?2 IS NULL OR seq IN (SELECT access FROM calls JOIN accessed ON call = id WHERE number = ?2))
               AND (?3 IS NULL OR at >= ?3) AND (?4 IS NULL OR at < ?4) AND (?5 IS NULL OR ?5 IN (desk, user))
             ORDER BY at DESC LIMIT ?6",
        )?;
        let values = params![
            query.call.map(key),
            query.number.as_ref().map(ANumber::digits),
            query.since.map(|time| time.as_microsecond()),
            query.until.map(|time| time.as_microsecond()),
            query.by,
            i64::try_from(most).unwrap_or(-1),
        ];
        let rows = select.query_map(values, |row| {
            let (seq, at, desk, user, how) = row.try_into()?;
            let at = Timestamp::from_microsecond(at).unwrap_or_default();
            Ok((seq, Access { at, desk, user, how }))
        })?;
        Ok(rows.collect::<Result<_, _>>()?)
    }

    /// The calls of one access. A backup has none, since it is of them all.
    pub fn accessed(&self, access: i64) -> Result<Vec<CallId>, Fault> {
        ids(&self.db, "SELECT call FROM accessed WHERE access = ? ORDER BY call DESC", [access])
    }
}
