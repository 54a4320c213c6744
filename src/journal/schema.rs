//! The file's format.
//!
//! `events` is the journal. The other tables here only help to find a call in it. A change to a
//! table, or one to a record that this version could not read, raises [`VERSION`] and adds a migration.

use rusqlite::config::DbConfig::SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE as KEEP_AS_IT_IS;
use rusqlite::{Connection, Params, TransactionBehavior};
use serde::Serialize;

use super::{Fault, wal};
use crate::desk::CallId;

const VERSION: i32 = 1;
const APPLICATION: i32 = i32::from_be_bytes(*b"Pejl");

/// Times are microseconds since 1970.
const TABLES: &str = "
    CREATE TABLE events (seq INTEGER PRIMARY KEY, call INTEGER NOT NULL, at INTEGER NOT NULL, record TEXT NOT NULL);
    CREATE INDEX events_by_call ON events (call, at);
    CREATE TABLE calls (id INTEGER PRIMARY KEY, arrived INTEGER NOT NULL, number TEXT,
                        is_open INTEGER NOT NULL, by_hand INTEGER NOT NULL);
    CREATE INDEX calls_by_time ON calls (arrived, number);
    CREATE INDEX calls_by_number ON calls (number, arrived);
    CREATE INDEX open_calls ON calls (id) WHERE is_open;
    CREATE TABLE places (call INTEGER NOT NULL, lat REAL NOT NULL, lon REAL NOT NULL,
                         PRIMARY KEY (call, lat, lon)) WITHOUT ROWID;
    CREATE INDEX places_by_latitude ON places (lat, lon);
    CREATE TABLE purges (at INTEGER NOT NULL, who TEXT NOT NULL, calls INTEGER NOT NULL);";

/// Writes nothing before it knows the file for ours, or for empty.
pub fn prepare(db: &mut Connection) -> Result<(), Fault> {
    db.set_db_config(KEEP_AS_IT_IS, true)?;
    let is_new = is_empty(db)?;
    db.set_db_config(KEEP_AS_IT_IS, false)?;
    db.execute_batch(
        "PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; PRAGMA secure_delete = ON",
    )?;
    if is_new {
        wal::turn_on(db)?;
        let making = db.transaction_with_behavior(TransactionBehavior::Immediate)?;
        // Another process may have been first.
        if is_empty(&making)? {
            making.execute_batch(&format!(
                "{TABLES} PRAGMA application_id = {APPLICATION}; PRAGMA user_version = {VERSION}"
            ))?;
        }
        making.commit()?;
    }
    Ok(())
}

fn is_empty(db: &Connection) -> Result<bool, Fault> {
    let about = "SELECT application_id, user_version, schema_version FROM pragma_application_id, pragma_user_version, pragma_schema_version";
    match db.query_row(about, [], |row| <(i32, i32, i32)>::try_from(row))? {
        (0, 0, 0) => Ok(true),
        (APPLICATION, VERSION, _) => Ok(false),
        (APPLICATION, found @ VERSION.., _) => Err(Fault::Newer { found, known: VERSION }),
        _ => Err(Fault::Foreign),
    }
}

/// `Connection::table_exists` would not notice that another process has added it.
pub(super) fn has_table(db: &Connection, name: &str) -> rusqlite::Result<bool> {
    db.prepare_cached("SELECT 1 FROM sqlite_schema WHERE name = ?")?.exists([name])
}

pub(super) fn key(call: CallId) -> i64 {
    call.number().cast_signed()
}

/// The calls in a query's first column.
pub(super) fn ids(db: &Connection, sql: &str, values: impl Params) -> Result<Vec<CallId>, Fault> {
    let mut select = db.prepare_cached(sql)?;
    let ids = select.query_map(values, |row| Ok(row.get::<_, i64>(0)?.cast_unsigned().into()))?;
    Ok(ids.collect::<Result<_, _>>()?)
}

pub(super) fn json(value: &impl Serialize) -> Result<String, Fault> {
    serde_json::to_string(value).map_err(|why| Fault::Other(why.to_string()))
}
