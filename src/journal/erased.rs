//! The ids of erased calls. They stop a call from being written again, and tell a running Pejl
//! what to forget.

use jiff::Timestamp;
use rusqlite::{Connection, params};
use serde::{Deserialize, Serialize};

use super::Fault;
use super::schema::{has_table, ids, key};
use crate::desk::CallId;

/// These are added to a journal of format 1 by its first erasure. Through the trigger, a Pejl that
/// does not know them cannot write an erased call either.
const TABLES: &str = "
    CREATE TABLE IF NOT EXISTS erased (seq INTEGER PRIMARY KEY, call INTEGER NOT NULL UNIQUE);
    CREATE TRIGGER IF NOT EXISTS stay_erased BEFORE INSERT ON events
        WHEN EXISTS (SELECT 1 FROM erased WHERE call = new.call)
        BEGIN SELECT RAISE(IGNORE); END;";

/// Who erased some calls, and when.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Erasure {
    pub at: Timestamp,
    pub who: String,
}

/// Overwrites the calls' rows, whether they are open or not.
pub(super) fn add(db: &Connection, calls: &[CallId], erasure: &Erasure) -> Result<(), Fault> {
    db.execute_batch(TABLES)?;
    let mut found = 0;
    for call in calls {
        let run = |sql| db.prepare_cached(sql)?.execute([key(*call)]);
        run("INSERT OR IGNORE INTO erased (call) VALUES (?)")?;
        run("DELETE FROM events WHERE call = ?")?;
        run("DELETE FROM places WHERE call = ?")?;
        // Only a closed call takes what was heard about it along.
        run("UPDATE calls SET is_open = 0 WHERE id = ? AND is_open")?;
        found += run("DELETE FROM calls WHERE id = ?")? as i64;
    }
    if found > 0 {
        let row = params![erasure.at.as_microsecond(), erasure.who, found];
        db.execute("INSERT INTO purges VALUES (?, ?, ?)", row)?;
    }
    Ok(())
}

/// Those after the first `known`, in the order that they were erased.
pub(super) fn after(db: &Connection, known: usize) -> Result<Vec<CallId>, Fault> {
    if !has_table(db, "erased")? {
        return Ok(Vec::new());
    }
    ids(db, "SELECT call FROM erased WHERE seq > ? ORDER BY seq", [known as i64])
}

/// How many there are, and the highest id that a desk has given one of them.
pub(super) fn extent(db: &Connection) -> Result<(usize, CallId), Fault> {
    if !has_table(db, "erased")? {
        return Ok(Default::default());
    }
    let select = "SELECT ifnull((SELECT max(seq) FROM erased), 0),
                         ifnull((SELECT max(call) FROM erased WHERE call < ?), 0)";
    let (count, last) =
        db.query_row(select, [key(CallId::ONE_OFF)], |row| <(i64, i64)>::try_from(row))?;
    Ok((count as usize, last.cast_unsigned().into()))
}
