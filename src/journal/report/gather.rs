//! Reads a journal into a report, on several cores and in flat memory.

use std::path::Path;
use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver};

use super::{Report, measure};
use crate::desk::{CallId, Query};
use crate::journal::store::Raw;
use crate::journal::{Fault, Store};
use crate::sync::locked;

/// A reader is given this many calls at a time.
const BATCH: usize = 500;
const MAX_READERS: usize = 8;

/// `tell` hears how many calls have been read, and of how many.
pub fn gather(path: &Path, query: &Query, tell: impl Fn(usize, usize)) -> Result<Report, Fault> {
    let cores = std::thread::available_parallelism().map_or(1, usize::from).min(MAX_READERS);
    let (index, report) = (Store::open(path)?, Mutex::new(Report::default()));
    let stores = (0..cores).map(|_| Store::open(path)).collect::<Result<Vec<_>, _>>()?;
    let (count, (work, batches)) = (index.count(query)?, mpsc::sync_channel(cores));
    let (batches, fault) = (Mutex::new(batches), Mutex::new(None));
    std::thread::scope(|scope| {
        for store in stores {
            let (batches, report, fault) = (&batches, &report, &fault);
            scope.spawn(move || {
                while let Some(batch) = next(batches) {
                    if let Err(why) = read(&store, &batch, query, report) {
                        *locked(fault) = Some(why);
                    }
                }
            });
        }
        let (work, mut ids, mut done) = (work, index.find_in_pages(query, usize::MAX), 0);
        loop {
            let batch: Vec<CallId> = ids.by_ref().take(BATCH).collect::<Result<_, _>>()?;
            done += batch.len();
            if batch.is_empty() || locked(&fault).is_some() || work.send(batch).is_err() {
                return Ok::<_, Fault>(());
            }
            tell(done.min(count), count);
        }
    })?;
    locked(&fault).take().map_or_else(|| Ok(std::mem::take(&mut *locked(&report))), Err)
}

/// The lock is let go of before the batch is read.
fn next(batches: &Mutex<Receiver<Vec<CallId>>>) -> Option<Vec<CallId>> {
    locked(batches).recv().ok()
}

fn read(
    store: &Store,
    batch: &[CallId],
    query: &Query,
    report: &Mutex<Report>,
) -> Result<(), Fault> {
    // One transaction saves taking the file's lock for each call.
    let _reading = store.db.unchecked_transaction()?;
    for id in batch {
        if let Some((call, records)) = store.call_if_admitted(*id, query, Raw::Without)? {
            let measures = measure::of(&call, &records);
            locked(report).add(&call, &measures);
        }
    }
    Ok(())
}
