//! SQLite's log beside the file: turning it on and emptying it while other processes use it too.

use std::time::{Duration, Instant};

use rusqlite::Connection;

use super::Fault;

/// How long to wait for another process.
pub(super) const TIMEOUT: Duration = Duration::from_secs(2);
const BETWEEN_TRIES: Duration = Duration::from_millis(10);

pub(super) fn turn_on(db: &Connection) -> Result<(), Fault> {
    retry_while_locked(|| Ok(db.execute_batch("PRAGMA journal_mode = WAL")?))
}

/// Moves everything from the log into the file, and empties the log.
pub(super) fn checkpoint(db: &Connection) -> Result<(), Fault> {
    retry_while_locked(|| try_checkpoint(db))
}

/// The log holds erased rows as they were. No write may wait for a reader on that account.
pub(super) fn empty_unless_read(db: &Connection) -> Result<(), Fault> {
    db.busy_timeout(Duration::ZERO)?;
    try_checkpoint(db).ok();
    Ok(db.busy_timeout(TIMEOUT)?)
}

fn try_checkpoint(db: &Connection) -> Result<(), Fault> {
    let is_held_up: bool = db.query_row("PRAGMA wal_checkpoint(TRUNCATE)", [], |row| row.get(0))?;
    if is_held_up { Err(Fault::Locked) } else { Ok(()) }
}

/// SQLite's own timeout covers neither another process's checkpoint nor a change of journal mode.
fn retry_while_locked(attempt: impl Fn() -> Result<(), Fault>) -> Result<(), Fault> {
    let deadline = Instant::now() + TIMEOUT;
    loop {
        match attempt() {
            Err(Fault::Locked) if Instant::now() < deadline => std::thread::sleep(BETWEEN_TRIES),
            done => return done,
        }
    }
}
