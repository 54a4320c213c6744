//! An entry in the access log: who has shown or exported which calls.
//!
//! It holds ids and never a number, a filter or a file's name, so it can outlive a purge.

use jiff::Timestamp;
use rusqlite::{Connection, params};
use serde::{Deserialize, Serialize};

use super::Fault;
use super::schema::key;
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
