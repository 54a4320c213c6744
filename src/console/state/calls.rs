//! The calls as this desk sees them: its copy of the desk, and what the journal has found.

use std::collections::HashSet;

use super::JournalSearch;
use crate::console::Mode;
use crate::console::questions::Told;
use crate::desk::{Attention, Call, CallId, Desk, Event, Origin, Query, ReceivedFix, Record};
use crate::text::t;

/// Of a repeat caller's earlier positions, this many are shown.
const EARLIER_SHOWN: usize = 3;

pub struct Calls {
    pub desk: Desk,
    /// This desk's own.
    pub name: String,
    pub mode: Mode,
    /// It stays when an exercise is replayed.
    is_exercise: bool,
    /// For the selected caller's earlier calls.
    by_caller: JournalSearch,
    /// For what the operator last typed.
    pub by_text: JournalSearch,
    /// What the callers of an exercise have answered, each thing once.
    pub told: Vec<Told>,
}

impl Calls {
    pub fn new(desk: Desk, name: String, mode: Mode) -> Self {
        Self {
            desk,
            name,
            mode,
            is_exercise: matches!(mode, Mode::Exercise { .. }),
            by_caller: JournalSearch::default(),
            by_text: JournalSearch::default(),
            told: Vec::new(),
        }
    }

    pub fn attention(&self, call: &Call) -> Option<Attention> {
        self.desk.attention(call, &self.name)
    }

    pub fn waiting(&self) -> impl Iterator<Item = (&Call, Attention)> {
        self.desk.open_calls().filter_map(|call| Some((call, self.attention(call)?)))
    }

    pub fn is_mine(&self, call: &Call) -> bool {
        call.taken_by.as_ref() == Some(&self.name)
    }

    /// Whether it can only be looked at.
    pub fn is_past(&self, call: &Call) -> bool {
        self.mode == Mode::Replay || self.desk.call(call.id).is_none()
    }

    pub fn waits_with_better_fix(&self, id: CallId) -> bool {
        self.waiting().any(|(call, why)| call.id == id && why == Attention::BetterFix)
    }

    pub fn is_own(&self, record: &Record) -> bool {
        record.by.desk() == Some(&self.name)
    }

    /// Whether the record is of a call that was typed in at this desk.
    pub fn was_entered_here(&self, record: &Record) -> bool {
        matches!(record.event, Event::Arrived { origin: Origin::Hand { .. }, .. })
            && self.is_own(record)
    }

    pub fn is_in_hall(&self) -> bool {
        !self.desk.health().desks().is_empty()
    }

    /// At a live desk the mark belongs to one call, and to no other (safety rule 11).
    pub fn is_simulated(&self, call: Option<&Call>) -> bool {
        self.is_exercise || call.is_some_and(Call::is_simulated)
    }

    /// In short and in full, unless the selected call is the real thing, now.
    pub fn banner(&self, selected: Option<&Call>) -> Option<[&'static str; 2]> {
        match (self.mode == Mode::Replay, self.is_simulated(selected)) {
            (true, true) => Some([t("REPLAY"), t("REPLAY of an EXERCISE")]),
            (true, false) => Some([t("REPLAY"), t("REPLAY: these calls are over")]),
            (false, true) if self.is_exercise => {
                Some([t("EXERCISE"), t("EXERCISE: simulated networks")])
            }
            (false, true) => Some([t("EXERCISE"), t("EXERCISE: this call is simulated")]),
            (false, false) => None,
        }
    }

    /// Takes the query for the selected caller's earlier calls, and gives it back if it is to be sent.
    pub fn search_by_caller(&mut self, query: Option<Query>) -> Option<Query> {
        let query = query.filter(|_| self.mode == Mode::Live);
        if query.as_ref() == self.by_caller.query() {
            return None;
        }
        self.by_caller = JournalSearch::new(query.clone());
        query
    }

    pub fn receive_search(&mut self, query: &Query, calls: &Result<Vec<Call>, String>) {
        self.by_caller.receive(query, calls);
        self.by_text.receive(query, calls);
    }

    pub fn hear(&mut self, told: Told) {
        let is_the_same =
            |it: &Told| (it.call, it.topic, &it.words) == (told.call, told.topic, &told.words);
        if !self.told.iter().any(is_the_same) {
            self.told.push(told);
        }
    }

    pub fn forget(&mut self, erased: &HashSet<CallId>) {
        self.desk.forget(erased);
        self.by_caller.forget(erased);
        self.by_text.forget(erased);
    }

    /// The same phone's earlier calls, the latest first. A `pejl locate` was no call, and a
    /// simulated place must not be passed on with a real one (safety rule 11).
    pub fn earlier_calls(&self, call: &Call) -> Vec<&Call> {
        let is_simulated = self.is_simulated(Some(call));
        self.known_calls(&self.by_caller, |other| {
            (other.arrived < call.arrived || other.id < call.id && !call.id.is_one_off())
                && other.is_from(&call.setup, &call.labels)
                && !other.id.is_one_off()
                && (is_simulated || !other.is_simulated())
        })
    }

    pub fn earlier_fixes(&self, call: &Call) -> Vec<(&Call, &ReceivedFix)> {
        self.earlier_calls(call)
            .into_iter()
            .filter_map(|call| Some((call, call.headline()?)))
            .take(EARLIER_SHOWN)
            .collect()
    }

    /// Those at the desk and those from the journal, each once, the latest first.
    pub fn known_calls<'a>(
        &'a self,
        search: &'a JournalSearch,
        is_wanted: impl Fn(&Call) -> bool,
    ) -> Vec<&'a Call> {
        let past = search.calls().filter(|call| self.desk.call(call.id).is_none());
        let all = self.desk.open_calls().chain(self.desk.closed_calls()).chain(past);
        let mut calls: Vec<&Call> = all.filter(|call| is_wanted(call)).collect();
        calls.sort_by_key(|call| std::cmp::Reverse((call.arrived, call.id)));
        calls
    }
}
