//! Reads calls from the journal for a command, and logs that it has.

use std::path::PathBuf;

use jiff::Timestamp;

use super::filter::Filter;
use crate::app::Error;
use crate::cli::warn::warn;
use crate::config::Settings;
use crate::desk::{Actor, Call, CallId, Query, Record};
use crate::journal::{Access, Fault, Store};

/// Calls are logged this many at a time.
const BATCH: usize = 200;

pub struct Reader {
    pub store: Store,
    pub query: Query,
    path: PathBuf,
    by: Actor,
}

impl Reader {
    pub fn open(filter: &Filter, settings: &Settings) -> Result<Self, Error> {
        Self::with(filter.query(settings)?, settings)
    }

    pub fn with(query: Query, settings: &Settings) -> Result<Self, Error> {
        let path = settings.journal().path;
        let store = Store::open(&path);
        let store = store.map_err(|why| Error::failed(format!("{}: {why}", path.display())))?;
        Ok(Self { store, query, path, by: settings.operator() })
    }

    pub fn failed(&self, why: Fault) -> Error {
        Error::failed(format!("{}: {why}", self.path.display()))
    }

    /// The latest first. Each call is logged before `work` gets it, so that stopping the command
    /// hides nothing. Gives their number.
    pub fn each(
        &self,
        how: &str,
        most: usize,
        mut work: impl FnMut(Call, Vec<Record>) -> Result<(), Error>,
    ) -> Result<usize, Error> {
        let (mut calls, mut count) = (self.store.calls(&self.query, most).peekable(), 0);
        let mut access = Some(self.access(how));
        while calls.peek().is_some() {
            let batch = Vec::from_iter(calls.by_ref().take(BATCH));
            let ids = Vec::from_iter(batch.iter().flatten().map(|(call, _)| call.id));
            access = access.filter(|access| self.log(access, &ids));
            count += ids.len();
            for found in batch {
                let (call, records) = found.map_err(|why| self.failed(why))?;
                work(call, records)?;
            }
        }
        Ok(count)
    }

    /// For a command that needs all its calls at once: at least one, and at most `limit`.
    pub fn all(&self, how: &str, limit: usize) -> Result<Vec<(Call, Vec<Record>)>, Error> {
        let calls: Result<Vec<_>, _> = self.store.calls(&self.query, limit + 1).collect();
        let calls = calls.map_err(|why| self.failed(why))?;
        if calls.is_empty() {
            return Err(no_match());
        }
        if calls.len() > limit {
            return Err(Error::misused(format!(
                "more than {limit} calls match; give an ID, or narrow it with --since and --until"
            )));
        }
        self.log(&self.access(how), &Vec::from_iter(calls.iter().map(|(call, _)| call.id)));
        Ok(calls)
    }

    pub fn access(&self, how: &str) -> Access {
        Access::new(&self.by, how, Timestamp::now())
    }

    /// A full disk or a read-only backup must not hide a call, so a failure is only warned of.
    pub fn log(&self, access: &Access, calls: &[CallId]) -> bool {
        let logged = self.store.log_access(access, calls);
        let complain = |why| warn(&format!("this is NOT in the access log: {}", self.failed(why)));
        logged.map_err(complain).is_ok()
    }
}

pub fn no_match() -> Error {
    Error::failed("no call in the journal matches; `pejl journal list` shows what there is")
}
