//! One connection to a journal, and writing through it.

use std::path::Path;

use memchr::memmem;
use rusqlite::{Connection, OpenFlags, TransactionBehavior, params};

use super::schema::{self, json, key};
use super::{Change, Fault, access, erased, unsettled, wal};
use crate::desk::{Act, CallId, Event, Origin, Record};
use crate::files;
use crate::position::LatLon;

pub struct Store {
    pub(super) db: Connection,
}

impl Store {
    pub fn open(path: &Path) -> Result<Self, Fault> {
        if !path.try_exists()? {
            return Err(Fault::Missing);
        }
        let mut db = Connection::open_with_flags(
            path,
            OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX,
        )?;
        db.busy_timeout(wal::TIMEOUT)?;
        schema::prepare(&mut db)?;
        Ok(Self { db })
    }

    /// For writing. SQLite gives the files beside it the same permissions.
    pub fn open_or_create(path: &Path) -> Result<Self, Fault> {
        if !path.try_exists()? {
            files::append_private(path)?;
        }
        let store = Self::open(path)?;
        // A backup that has been put in its place has no log, and its readers would hold up writes.
        wal::turn_on(&store.db)?;
        Ok(store)
    }

    /// All or nothing, and on the disk when it returns.
    pub fn write(&mut self, changes: &[Change]) -> Result<(), Fault> {
        let writing = self.db.transaction_with_behavior(TransactionBehavior::Immediate)?;
        let is_in_hall =
            changes.iter().any(|change| !matches!(change, Change::Append(_) | Change::Shown(..)));
        if is_in_hall && !writing.table_exists(None, "heard")? {
            unsettled::add_tables(&writing)?;
        }
        for change in changes {
            match change {
                Change::Append(record) => append(&writing, record)?,
                Change::Retract(records) => retract(&writing, records)?,
                Change::Keep(heard) => unsettled::keep(&writing, heard)?,
                Change::Settle(stamp) => unsettled::settle(&writing, *stamp)?,
                Change::Alias(own, call) => unsettled::alias(&writing, *own, *call)?,
                Change::Erase(calls, erasure) => erased::add(&writing, calls, erasure)?,
                Change::Shown(call, shown) => access::add(&writing, shown, &[*call])?,
            }
        }
        Ok(writing.commit()?)
    }
}

/// A record that is there already is skipped, and so is one of an erased call.
fn append(db: &Connection, record: &Record) -> Result<(), Fault> {
    let Some(call) = record.event.call() else { return Ok(()) };
    let insert = "INSERT INTO events (call, at, record) SELECT ?1, ?2, ?3
                  WHERE NOT EXISTS (SELECT 1 FROM events WHERE call = ?1 AND at = ?2 AND record = ?3)";
    let row = params![key(call), record.at.as_microsecond(), json(record)?];
    if db.prepare_cached(insert)?.execute(row)? > 0 {
        index(db, call, record)?;
    }
    Ok(())
}

/// The call is indexed anew, from what is left of it.
fn retract(db: &Connection, records: &[Record]) -> Result<(), Fault> {
    let Some(call) = records.first().and_then(|record| record.event.call()) else { return Ok(()) };
    for sql in [
        // Only a closed call takes what was heard about it along.
        "UPDATE calls SET is_open = 1 WHERE id = ?",
        "DELETE FROM calls WHERE id = ?",
        "DELETE FROM places WHERE call = ?",
    ] {
        db.execute(sql, [key(call)])?;
    }
    // They may have been written without their raw messages.
    let retracted = Vec::from_iter(records.iter().map(Record::slimmed));
    for (seq, record) in rows(db, call, Raw::With)? {
        if retracted.contains(&record.slimmed()) {
            db.execute("DELETE FROM events WHERE seq = ?", [seq])?;
        } else {
            index(db, call, &record)?;
        }
    }
    Ok(())
}

/// Whether records are read with their raw messages, which are most of the work.
#[derive(Clone, Copy)]
pub(super) enum Raw {
    With,
    Without,
}

/// A record that cannot be read, or is of a later version's kind, costs only itself.
pub(super) fn rows(db: &Connection, call: CallId, raw: Raw) -> Result<Vec<(i64, Record)>, Fault> {
    let mut select =
        db.prepare_cached("SELECT seq, record FROM events WHERE call = ? ORDER BY seq")?;
    let rows = select.query_map([key(call)], |row| {
        let json = row.get_ref(1)?.as_bytes().unwrap_or_default();
        let cut = if let Raw::Without = raw { without_exchanges(json) } else { None };
        let record = cut.or_else(|| serde_json::from_slice(json).ok());
        Ok(Some(row.get(0)?).zip(record))
    })?;
    Ok(rows.filter_map(Result::transpose).collect::<Result<_, _>>()?)
}

/// They are the last list in any record that has them, and their key cannot stand within a text.
fn without_exchanges(json: &[u8]) -> Option<Record> {
    const KEY: &[u8] = br#""exchanges":["#;
    let (start, end) = (memmem::find(json, KEY)? + KEY.len(), memchr::memrchr(b']', json)?);
    serde_json::from_slice(&[&json[..start], &json[end..]].concat()).ok()
}

fn index(db: &Connection, call: CallId, Record { at, event, .. }: &Record) -> rusqlite::Result<()> {
    let run = |sql: &str, values: &[&dyn rusqlite::ToSql]| {
        db.prepare_cached(sql)?.execute(values).map(drop)
    };
    let id = key(call);
    let place = |LatLon { lat, lon }| {
        run("INSERT OR IGNORE INTO places VALUES (?, ?, ?)", params![id, lat, lon])
    };
    // A hall's stream may have only the end of a call, and that too must be found by a purge.
    run("INSERT OR IGNORE INTO calls VALUES (?, ?, NULL, 0, 0)", params![id, at.as_microsecond()])?;
    match event {
        Event::Arrived { setup, origin, .. } => {
            // Neither a recorded call nor a one-off positioning is taken up again at a restart.
            let is_open = *origin != Origin::Recording && !call.is_one_off();
            let (number, by_hand) = (
                setup.a_number.as_ref().map(|it| it.digits()),
                matches!(origin, Origin::Hand { .. }),
            );
            run(
                "UPDATE calls SET arrived = ?, number = ?, is_open = ?, by_hand = ? WHERE id = ?",
                params![at.as_microsecond(), number, is_open, by_hand, id],
            )
        }
        Event::Amended { setup, .. } => run(
            "UPDATE calls SET number = ? WHERE id = ?",
            params![setup.a_number.as_ref().map(|it| it.digits()), id],
        ),
        Event::Acted { act: act @ (Act::Close | Act::Reopen), .. } => {
            run("UPDATE calls SET is_open = ? WHERE id = ?", params![*act == Act::Reopen, id])
        }
        Event::Acted { act: Act::Reason(_), .. } => {
            run("UPDATE calls SET by_hand = 1 WHERE id = ?", params![id])
        }
        Event::Answered { answer, .. } | Event::Pushed { answer, .. } => {
            answer.outcome.iter().try_for_each(|fix| place(fix.shape.point()))
        }
        Event::Acted { act: Act::StatePlace { at, .. }, .. } => place(*at),
        Event::Crossed { fix, .. } => place(fix.shape.point()),
        _ => Ok(()),
    }
}
