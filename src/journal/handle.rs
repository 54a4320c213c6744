//! A journal as the rest of Pejl holds it: nothing here waits for the disk once it has started.

use std::fs::File;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Sender};
use std::time::Duration;

use jiff::SignedDuration;

use super::writer::{Job, JournalOptions, News, Unclosed, Writer};
use super::{Change, Fault, Restored, files_on_disk};
use crate::desk::Record;

const LAST_TRY: Duration = Duration::from_secs(10);

pub struct Journal {
    pub path: PathBuf,
    queue: Sender<Job>,
    is_failing: Arc<AtomicBool>,
    _lock: Option<File>,
}

impl Journal {
    /// For a console. It fails only if another console has the journal; other faults are [`News`].
    pub fn take(options: JournalOptions) -> Result<(Self, Restored), Fault> {
        let lock = files_on_disk::lock(&options.path)?;
        let (path, mut writer) = (options.path.clone(), Writer::new(options, true));
        let restored = writer.work(Writer::restore).unwrap_or_default();
        let (queue, is_failing) = writer.start();
        Ok((Self { path, queue, is_failing, _lock: lock }, restored))
    }

    /// For a command that may run beside a console. It never moves the file aside.
    pub fn share(path: PathBuf) -> Self {
        let options = JournalOptions { path: path.clone(), retention: None };
        let (queue, is_failing) = Writer::new(options, false).start();
        Self { path, queue, is_failing, _lock: None }
    }

    pub fn listen(&self, listener: impl FnMut(News) + Send + 'static) {
        self.queue.send(Job::Listen(Box::new(listener))).ok();
    }

    pub fn set_retention(&self, age: Option<SignedDuration>) {
        self.queue.send(Job::Retain(age)).ok();
    }

    pub fn append(&self, records: &[Record]) {
        let about_calls = records.iter().filter(|it| it.event.call().is_some());
        self.write(about_calls.cloned().map(Change::Append).collect());
    }

    pub fn write(&self, changes: Vec<Change>) {
        if !changes.is_empty() {
            self.queue.send(Job::Write(changes)).ok();
        }
    }

    /// Tells whether everything so far is on the disk, as soon as that is known.
    pub fn when_stored(&self, tell: impl FnOnce(bool) + Send + 'static) {
        if self.is_failing.load(Ordering::Relaxed) {
            tell(false)
        } else {
            self.queue.send(Job::Tell(Box::new(tell))).unwrap_or_default()
        }
    }

    /// Makes one more try even while it is failing, and leaves everything in the one file, with
    /// nothing in SQLite's log beside it. Nothing is written afterwards.
    pub fn close(&self) -> Result<(), Unclosed> {
        let (tell, told) = mpsc::channel();
        self.queue.send(Job::Close(tell)).ok();
        told.recv_timeout(LAST_TRY).unwrap_or(Err(Unclosed::Unwritten))
    }
}
