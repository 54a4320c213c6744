//! What a server in a hall has heard, and keeps until the hall's stream shows it.

use jiff::Timestamp;
use rusqlite::{Connection, params};

use super::Fault;
use super::schema::{json, key};
use crate::desk::{CallId, Heard, Stamp};

/// These are added to a journal of format 1 when a hall first needs them. A Pejl that does not know
/// them still erases from them, by the trigger.
const TABLES: &str = "
    CREATE TABLE IF NOT EXISTS heard (seq INTEGER PRIMARY KEY, stamp INTEGER NOT NULL UNIQUE,
                                      call INTEGER, input TEXT NOT NULL);
    CREATE TABLE IF NOT EXISTS aliases (own INTEGER PRIMARY KEY, call INTEGER NOT NULL);
    CREATE TRIGGER IF NOT EXISTS erase_heard AFTER DELETE ON calls WHEN NOT old.is_open
        BEGIN DELETE FROM heard WHERE call = old.id; END;";

/// An id in a hall is a time in microseconds, and a day is longer than any call.
const ALIAS_KEPT: i64 = 24 * 3_600_000_000;

#[derive(Debug, Clone, Default)]
pub struct Unsettled {
    /// In the order that they were heard.
    pub heard: Vec<Heard>,
    pub aliases: Vec<(CallId, CallId)>,
}

impl Unsettled {
    /// From when to when they were heard.
    pub fn span(&self) -> Option<(Timestamp, Timestamp)> {
        let times = self.heard.iter().map(|heard| heard.at);
        times.clone().min().zip(times.max())
    }
}

pub(super) fn read(db: &Connection) -> Result<Unsettled, Fault> {
    if !db.table_exists(None, "heard")? {
        return Ok(Unsettled::default());
    }
    let mut inputs = db.prepare("SELECT input FROM heard ORDER BY seq")?;
    let heard = inputs.query_map([], |row| {
        Ok(serde_json::from_slice(row.get_ref(0)?.as_bytes().unwrap_or_default()).ok())
    })?;
    let mut aliases = db.prepare("SELECT own, call FROM aliases")?;
    let aliases = aliases.query_map([], |row| {
        let [own, call] = [row.get::<_, i64>(0)?, row.get(1)?].map(|id| id.cast_unsigned().into());
        Ok((own, call))
    })?;
    Ok(Unsettled {
        heard: heard.filter_map(Result::transpose).collect::<Result<_, _>>()?,
        aliases: aliases.collect::<Result<_, _>>()?,
    })
}

pub(super) fn add_tables(db: &Connection) -> Result<(), Fault> {
    Ok(db.execute_batch(TABLES)?)
}

pub(super) fn keep(db: &Connection, heard: &Heard) -> Result<(), Fault> {
    let insert = "INSERT OR IGNORE INTO heard (stamp, call, input) VALUES (?, ?, ?)";
    let row = params![heard.stamp.0.cast_signed(), heard.call().map(key), json(heard)?];
    Ok(db.prepare_cached(insert)?.execute(row).map(drop)?)
}

pub(super) fn settle(db: &Connection, stamp: Stamp) -> Result<(), Fault> {
    let mut delete = db.prepare_cached("DELETE FROM heard WHERE stamp = ?")?;
    Ok(delete.execute([stamp.0.cast_signed()]).map(drop)?)
}

pub(super) fn alias(db: &Connection, own: CallId, call: CallId) -> Result<(), Fault> {
    db.prepare_cached("DELETE FROM aliases WHERE own < ?")?.execute([key(own) - ALIAS_KEPT])?;
    let mut insert = db.prepare_cached("INSERT OR REPLACE INTO aliases VALUES (?, ?)")?;
    Ok(insert.execute([key(own), key(call)]).map(drop)?)
}
