//! Calls that only the journal remembers: a repeat caller's earlier ones, and those searched for.

use super::{Console, Effect, Mode};
use crate::desk::{Call, Query, ReceivedFix};

/// Of a repeat caller's earlier positions, this many are shown.
const EARLIER_SHOWN: usize = 3;

pub type Found = Option<(Query, Result<Vec<Call>, String>)>;

#[derive(Default)]
pub struct PastCalls {
    /// The latest query about the selected caller, with the answer once it has come.
    caller: Found,
    pub search: Found,
    /// Selected from a search, to be looked at and not worked on.
    pub viewed: Option<Call>,
}

impl PastCalls {
    /// An answer to anything but the latest query is of no interest.
    pub fn receive(&mut self, query: Query, calls: Result<Vec<Call>, String>) {
        for (_, answer) in [&mut self.caller, &mut self.search]
            .into_iter()
            .flatten()
            .filter(|(asked, _)| *asked == query)
        {
            answer.clone_from(&calls);
        }
    }
}

fn earlier_than(call: &Call) -> Option<Query> {
    Some(Query {
        number: Some(call.setup.a_number.clone()?),
        until: Some(call.arrived),
        ..Query::default()
    })
}

impl Console {
    pub(super) fn search_for_caller(&mut self) {
        let query = self.call().and_then(earlier_than).filter(|_| self.options.mode == Mode::Live);
        if query.as_ref() != self.past.caller.as_ref().map(|(asked, _)| asked) {
            self.effects.extend(query.clone().map(Effect::Search));
            self.past.caller = query.map(|query| (query, Ok(Vec::new())));
        }
    }

    /// The same phone's earlier calls, the latest first. A `pejl locate` was no call.
    pub(super) fn earlier_calls(&self, call: &Call) -> Vec<&Call> {
        self.known_calls(&self.past.caller, |other| {
            (other.arrived < call.arrived || other.id < call.id && !call.id.is_one_off())
                && other.is_from(&call.setup, &call.labels)
                && !other.id.is_one_off()
        })
    }

    pub(super) fn earlier_fixes(&self, call: &Call) -> Vec<(&Call, &ReceivedFix)> {
        self.earlier_calls(call)
            .into_iter()
            .filter_map(|call| Some((call, call.headline()?)))
            .take(EARLIER_SHOWN)
            .collect()
    }

    /// Those at the desk and those from the journal, each once, the latest first.
    pub(super) fn known_calls<'a>(
        &'a self,
        found: &'a Found,
        is_wanted: impl Fn(&Call) -> bool,
    ) -> Vec<&'a Call> {
        let past = found
            .iter()
            .flat_map(|(_, calls)| calls)
            .flatten()
            .filter(|call| self.desk.call(call.id).is_none());
        let all = self.desk.open_calls().chain(self.desk.closed_calls()).chain(past);
        let mut calls: Vec<&Call> = all.filter(|call| is_wanted(call)).collect();
        calls.sort_by_key(|call| std::cmp::Reverse((call.arrived, call.id)));
        calls
    }
}
