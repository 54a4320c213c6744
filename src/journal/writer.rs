//! The writing thread. It outlasts a full, locked, damaged or vanished file, and catches up.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use jiff::{SignedDuration, Timestamp};

use super::{Change, Erasure, Fault, Restored, Store, erased, files_on_disk, wal};
use crate::desk::{Act, CallId, Event, Origin, Query, Record};

const RETRY: Duration = Duration::from_secs(1);
/// Between two looks for what another process has erased.
const POLL: Duration = Duration::from_millis(250);
const RETENTION_CHECK: Duration = Duration::from_secs(60);
/// Retention erases this many calls at a time, so that writing is never long held up.
const ERASED_AT_ONCE: usize = 500;
/// Records that wait for the disk. Past the first limit they lose their raw messages.
const BACKLOG: (usize, usize) = (10_000, 200_000);

#[derive(Debug, Clone)]
pub struct JournalOptions {
    pub path: PathBuf,
    /// Closed calls older than this are erased.
    pub retention: Option<SignedDuration>,
}

pub enum News {
    /// What is wrong now, if anything.
    State(Option<String>),
    /// It could not be read at the start, and now has been.
    Restored(Restored),
    /// By a purge in any process, or by retention.
    Erased(HashSet<CallId>),
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum Unclosed {
    #[error("the latest events could not be written")]
    Unwritten,
    #[error(
        "its latest events are still in the -wal file beside it; copy it with `pejl journal backup`"
    )]
    InLog,
}

pub(super) enum Job {
    Write(Vec<Change>),
    Tell(Box<dyn FnOnce(bool) + Send>),
    Listen(Box<dyn FnMut(News) + Send>),
    Retain(Option<SignedDuration>),
    Close(Sender<Result<(), Unclosed>>),
}

pub struct Writer {
    options: JournalOptions,
    is_owner: bool,
    store: Option<Store>,
    is_restored: bool,
    backlog: Vec<Change>,
    dropped: usize,
    /// The written records of open calls, with which a new file is begun.
    open: HashMap<CallId, Vec<Record>>,
    /// Calls from a recording are written only once somebody positions one.
    recorded: HashMap<CallId, Vec<Record>>,
    /// How many of the file's erased calls are known of.
    erased: usize,
    fault: Option<Fault>,
    /// Stays on the screen until the console is restarted.
    loss: Option<String>,
}

impl Writer {
    pub fn new(options: JournalOptions, is_owner: bool) -> Self {
        Self {
            options,
            is_owner,
            store: None,
            is_restored: !is_owner,
            backlog: Vec::new(),
            dropped: 0,
            open: HashMap::new(),
            recorded: HashMap::new(),
            erased: 0,
            fault: None,
            loss: None,
        }
    }

    /// Gives its queue, and the flag that is up while it cannot write.
    pub fn start(self) -> (Sender<Job>, Arc<AtomicBool>) {
        let (queue, jobs) = mpsc::channel();
        let is_failing = Arc::new(AtomicBool::new(self.fault.is_some()));
        let shared = Arc::clone(&is_failing);
        std::thread::spawn(move || self.run(&jobs, &shared));
        (queue, is_failing)
    }

    fn run(mut self, jobs: &Receiver<Job>, is_failing: &AtomicBool) {
        let (mut listener, mut told, mut next_erasing) = (None, None, Instant::now());
        loop {
            let first = match jobs.recv_timeout(if self.fault.is_some() { RETRY } else { POLL }) {
                Err(RecvTimeoutError::Disconnected) => return,
                job => job.ok(),
            };
            let (mut waiting, mut closing) = (Vec::new(), None);
            for job in first.into_iter().chain(jobs.try_iter()) {
                match job {
                    Job::Write(changes) => changes.into_iter().for_each(|it| self.queue(it)),
                    Job::Tell(tell) => waiting.push(tell),
                    Job::Listen(new) => listener = Some(new),
                    Job::Retain(age) => {
                        (self.options.retention, next_erasing) = (age, Instant::now())
                    }
                    Job::Close(tell) => closing = Some(tell),
                }
            }
            let late = if self.is_restored { None } else { self.work(Self::restore) };
            let is_stored = self.is_restored && self.work(Self::write).is_some();
            is_failing.store(!is_stored, Ordering::Relaxed);
            waiting.into_iter().for_each(|tell| tell(is_stored));
            if let Some(tell) = closing {
                return tell.send(self.close(is_stored)).unwrap_or_default();
            }
            if is_stored && Instant::now() >= next_erasing {
                next_erasing = Instant::now() + RETENTION_CHECK;
                self.work(Self::erase_old);
            }
            if let Some(listener) = &mut listener {
                late.into_iter().for_each(|restored| listener(News::Restored(restored)));
                let erased = self.fault.is_none().then(|| self.work(Self::newly_erased)).flatten();
                if let Some(erased) = erased.filter(|calls| !calls.is_empty()) {
                    listener(News::Erased(erased));
                }
                let state = self.state();
                if told.replace(state.clone()).as_ref() != Some(&state) {
                    listener(News::State(state));
                }
            }
        }
    }

    /// A command that runs beside a console leaves the log to that, unless it is the last to go.
    fn close(self, is_stored: bool) -> Result<(), Unclosed> {
        match self.store.filter(|_| is_stored) {
            Some(store) if self.is_owner => wal::checkpoint(&store.db).or(Err(Unclosed::InLog)),
            Some(_) => Ok(()),
            None => Err(Unclosed::Unwritten),
        }
    }

    fn queue(&mut self, change: Change) {
        match change {
            Change::Append(record) => self.queue_record(record),
            _ if self.backlog.len() < BACKLOG.1 => self.backlog.push(change),
            _ => self.dropped += 1,
        }
    }

    fn queue_record(&mut self, record: Record) {
        let Some(call) = record.event.call() else { return };
        match (&record.event, self.recorded.get_mut(&call)) {
            (Event::Arrived { origin: Origin::Recording, .. }, _) => {
                drop(self.recorded.insert(call, vec![record]))
            }
            (Event::Asked { .. }, Some(_)) => {
                let held = self.recorded.remove(&call).into_iter().flatten();
                self.backlog.extend(held.chain([record]).map(Change::Append))
            }
            (_, Some(held)) => held.push(record),
            _ if self.backlog.len() < BACKLOG.0 => self.backlog.push(Change::Append(record)),
            _ if self.backlog.len() < BACKLOG.1 => {
                self.backlog.push(Change::Append(record.slimmed()))
            }
            _ => self.dropped += 1,
        }
    }

    /// Does a job on the open file. After a fault it is opened anew, and set aside if damaged.
    pub fn work<T>(&mut self, job: fn(&mut Self, &mut Store) -> Result<T, Fault>) -> Option<T> {
        let attempt = |writer: &mut Self| {
            // A file that has been deleted would go on taking writes.
            let open = writer.store.take().filter(|_| writer.options.path.exists());
            let mut store = open.map_or_else(|| writer.open_file(), Ok)?;
            let done = job(writer, &mut store)?;
            writer.store = Some(store);
            Ok(done)
        };
        let done = match attempt(self) {
            Err(Fault::Damaged) if self.is_owner => self.set_aside().and_then(|()| attempt(self)),
            done => done,
        };
        self.fault = None;
        done.map_err(|fault| self.fault = Some(fault)).ok()
    }

    fn open_file(&mut self) -> Result<Store, Fault> {
        let is_new = !self.options.path.exists();
        if is_new {
            self.erased = 0;
        }
        if is_new && !self.open.is_empty() {
            self.loss
                .get_or_insert("its file was removed, and a new one holds the open calls".into());
            self.backlog.splice(..0, self.open.drain().flat_map(|(_, it)| it).map(Change::Append));
        }
        Store::open_or_create(&self.options.path)
    }

    fn set_aside(&mut self) -> Result<(), Fault> {
        let aside = files_on_disk::set_aside(&self.options.path, "damaged", Timestamp::now())?;
        let aside = aside.ok_or(Fault::Missing)?;
        self.loss = Some(format!(
            "it was damaged, and is set aside as {}; a new one is being written",
            aside.display()
        ));
        Ok(())
    }

    pub fn restore(&mut self, store: &mut Store) -> Result<Restored, Fault> {
        self.erased = erased::extent(&store.db)?.0;
        let restored = store.restore(Timestamp::now())?;
        restored.records.iter().for_each(|record| self.note_written(record));
        self.is_restored = true;
        Ok(restored)
    }

    fn write(&mut self, store: &mut Store) -> Result<(), Fault> {
        if !self.backlog.is_empty() {
            store.write(&self.backlog)?;
        }
        for change in std::mem::take(&mut self.backlog) {
            match change {
                Change::Append(record) => self.note_written(&record),
                Change::Retract(records) => self.note_retracted(&records),
                _ => {}
            }
        }
        Ok(())
    }

    fn note_retracted(&mut self, records: &[Record]) {
        let Some(call) = records.first().and_then(|record| record.event.call()) else { return };
        let slim: Vec<Record> = records.iter().map(Record::slimmed).collect();
        let left = self.open.remove(&call).into_iter().flatten().filter(|it| !slim.contains(it));
        left.for_each(|record| self.note_written(&record));
    }

    fn note_written(&mut self, record: &Record) {
        match (&record.event, record.event.call()) {
            (Event::Arrived { call, .. }, _) => drop(self.open.insert(*call, vec![record.clone()])),
            (Event::Acted { call, act: Act::Close }, _) => drop(self.open.remove(call)),
            (_, call) => call
                .and_then(|call| self.open.get_mut(&call))
                .into_iter()
                .for_each(|life| life.push(record.slimmed())),
        }
    }

    fn erase_old(&mut self, store: &mut Store) -> Result<(), Fault> {
        let now = Timestamp::now();
        let Some(until) = self.options.retention.and_then(|age| now.checked_sub(age).ok()) else {
            return Ok(());
        };
        let (old, _) = store.erasable(&Query { until: Some(until), ..Query::default() })?;
        let oldest = &old[old.len().saturating_sub(ERASED_AT_ONCE)..];
        store.erase(oldest, &Erasure { at: now, who: "retention".into() }).map(drop)
    }

    fn newly_erased(&mut self, store: &mut Store) -> Result<HashSet<CallId>, Fault> {
        let calls = HashSet::from_iter(erased::after(&store.db, self.erased)?);
        if !calls.is_empty() {
            self.erased += calls.len();
            self.open.retain(|call, _| !calls.contains(call));
            wal::empty_unless_read(&store.db)?;
        }
        Ok(calls)
    }

    fn state(&self) -> Option<String> {
        let trouble = match (&self.fault, self.dropped) {
            (Some(why), _) => {
                format!("{why}; calls are shown, and will be written when that is mended")
            }
            (None, 1..) => "it failed for so long that some events were never written".into(),
            (None, 0) => self.loss.clone()?,
        };
        Some(format!("the journal {}: {trouble}", self.options.path.display()))
    }
}
