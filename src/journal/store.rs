//! One connection to a journal, and writing through it.

use std::path::Path;
use std::time::Duration;

use rusqlite::{Connection, OpenFlags, TransactionBehavior, params};

use super::schema::{self, Fault};
use crate::desk::{Act, CallId, Event, Origin, Record};
use crate::files;
use crate::position::LatLon;

/// How long to wait for another process's write.
const TIMEOUT: Duration = Duration::from_secs(2);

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
        db.busy_timeout(TIMEOUT)?;
        schema::prepare(&mut db)?;
        Ok(Self { db })
    }

    /// SQLite gives the files beside it the same permissions.
    pub fn open_or_create(path: &Path) -> Result<Self, Fault> {
        if !path.try_exists()? {
            files::append_private(path)?;
        }
        Self::open(path)
    }

    /// All or nothing, and on the disk when it returns. A record that is there already is skipped.
    pub fn append<'a>(
        &mut self,
        records: impl IntoIterator<Item = &'a Record>,
    ) -> Result<(), Fault> {
        let writing = self.db.transaction_with_behavior(TransactionBehavior::Immediate)?;
        for record in records {
            let Some(call) = record.event.call() else { continue };
            let json =
                serde_json::to_string(record).map_err(|why| Fault::Other(why.to_string()))?;
            let insert = "INSERT INTO events (call, at, record) SELECT ?1, ?2, ?3
                          WHERE NOT EXISTS (SELECT 1 FROM events WHERE call = ?1 AND at = ?2 AND record = ?3)";
            if writing.prepare_cached(insert)?.execute(params![
                key(call),
                record.at.as_microsecond(),
                json
            ])? > 0
            {
                index(&writing, call, record)?;
            }
        }
        Ok(writing.commit()?)
    }
}

fn index(db: &Connection, call: CallId, Record { at, event, .. }: &Record) -> rusqlite::Result<()> {
    let run = |sql: &str, values: &[&dyn rusqlite::ToSql]| {
        db.prepare_cached(sql)?.execute(values).map(drop)
    };
    let id = key(call);
    let place = |LatLon { lat, lon }| {
        run("INSERT OR IGNORE INTO places VALUES (?, ?, ?)", params![id, lat, lon])
    };
    match event {
        Event::Arrived { setup, origin, .. } => {
            // Neither a recorded call nor a one-off positioning is taken up again at a restart.
            let is_open = *origin != Origin::Recording && !call.is_one_off();
            let (number, by_hand) = (
                setup.a_number.as_ref().map(|it| it.digits()),
                matches!(origin, Origin::Hand { .. }),
            );
            run(
                "INSERT OR IGNORE INTO calls VALUES (?, ?, ?, ?, ?)",
                params![id, at.as_microsecond(), number, is_open, by_hand],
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

pub(super) fn key(call: CallId) -> i64 {
    call.number().cast_signed()
}
