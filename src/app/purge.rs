//! Erases closed calls from the journal and from the hall's stream: from both, or from neither.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use jiff::Timestamp;
use tokio::runtime::Runtime;

use super::{Error, runtime};
use crate::config::Settings;
use crate::desk::{Actor, Call, CallId, Query};
use crate::hall::{Hall, Nats};
use crate::journal::{Erasure, Fault, Store};

/// What would be erased.
pub struct Purge {
    pub path: PathBuf,
    pub in_journal: Vec<CallId>,
    /// How many calls match, and are kept since they are open.
    pub open: usize,
    store: Store,
    in_stream: Option<(Vec<CallId>, Nats)>,
    runtime: Runtime,
}

impl Purge {
    pub fn prepare(query: &Query, settings: &Settings) -> Result<Self, Error> {
        let path = settings.journal().path;
        let store = Store::open(&path).map_err(at(&path))?;
        let (in_journal, open) = store.erasable(query).map_err(at(&path))?;
        let runtime = runtime()?;
        let in_stream = settings
            .hall()?
            .map(|hall| runtime.block_on(find_in_stream(&hall, query, &in_journal)));
        let in_stream = in_stream.transpose().map_err(|why| {
            Error::failed(format!("{why}; nothing is erased until the hall's stream can be too"))
        })?;
        Ok(Self { path, in_journal, open, store, in_stream, runtime })
    }

    pub fn call(&self, id: CallId) -> Result<Option<Call>, Error> {
        Ok(Call::from_records(&self.store.records(id).map_err(at(&self.path))?))
    }

    /// `None` without a hall.
    pub fn count_in_stream(&self) -> Option<usize> {
        self.in_stream.as_ref().map(|(calls, _)| calls.len())
    }

    pub fn erase(mut self, by: &Actor) -> Result<(), Error> {
        let erasure = Erasure { at: Timestamp::now(), who: by.to_string() };
        let mut reopened = HashSet::new();
        if let Some((calls, nats)) = &self.in_stream {
            let in_journal = self.in_journal.iter().filter_map(|id| self.call(*id).ok()?);
            reopened = self
                .runtime
                .block_on(nats.erase(calls, in_journal, &erasure))
                .map_err(Error::failed)?;
        }
        self.in_journal.retain(|call| !reopened.contains(call));
        reopened.extend(self.store.erase(&self.in_journal, &erasure).map_err(at(&self.path))?);
        self.store.compact().map_err(|why| {
            Error::failed(format!(
                "the calls are gone, but traces may remain in the file: {why}; purge again"
            ))
        })?;
        match reopened.len() {
            0 => Ok(()),
            kept => Err(Error::failed(format!(
                "a desk has reopened {kept} of the calls; those are kept, and the rest are gone"
            ))),
        }
    }
}

async fn find_in_stream(
    hall: &Hall,
    query: &Query,
    in_journal: &[CallId],
) -> anyhow::Result<(Vec<CallId>, Nats)> {
    let nats = hall.connect(0).await?;
    // Only a journal can tell who worked on a call.
    let query = if query.operator.is_some() || query.by_hand {
        &Query { until: Some(Timestamp::MIN), ..Query::default() }
    } else {
        query
    };
    Ok((nats.erasable(query, &HashSet::from_iter(in_journal.iter().copied())).await?, nats))
}

fn at(path: &Path) -> impl Fn(Fault) -> Error {
    move |why| Error::failed(format!("{}: {why}", path.display()))
}
