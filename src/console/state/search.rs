//! A search for calls that only the journal remembers.

use std::collections::HashSet;

use crate::desk::{Call, CallId, Query};

/// The latest query, with its answer once that has come.
#[derive(Default)]
pub struct JournalSearch(Option<(Query, Result<Vec<Call>, String>)>);

impl JournalSearch {
    pub const NONE: &Self = &Self(None);

    pub fn new(query: Option<Query>) -> Self {
        Self(query.map(|query| (query, Ok(Vec::new()))))
    }

    /// An answer to any other query is of no interest.
    pub fn receive(&mut self, query: &Query, calls: &Result<Vec<Call>, String>) {
        if let Some((_, answer)) = self.0.as_mut().filter(|(asked, _)| asked == query) {
            answer.clone_from(calls);
        }
    }

    pub fn forget(&mut self, erased: &HashSet<CallId>) {
        if let Some((_, Ok(calls))) = &mut self.0 {
            calls.retain(|call| !erased.contains(&call.id));
        }
    }

    pub fn query(&self) -> Option<&Query> {
        self.0.as_ref().map(|(query, _)| query)
    }

    pub fn calls(&self) -> impl Iterator<Item = &Call> {
        self.0.iter().flat_map(|(_, calls)| calls).flatten()
    }

    pub fn failure(&self) -> Option<&String> {
        self.0.as_ref()?.1.as_ref().err()
    }
}
