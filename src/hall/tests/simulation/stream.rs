//! A stream as NATS keeps it, and as a member reads it.

use crate::desk::{Act, CallId, Event, Record};
use crate::hall::entry::{Entry, Position};
use crate::hall::member::{Histories, Joined, Stored};

#[derive(Default)]
pub struct Stream {
    /// From sequence number 1. A purge leaves holes.
    entries: Vec<Option<Entry>>,
    /// No loss reaches back beyond this many.
    synced: usize,
}

impl Stream {
    pub fn last(&self) -> u64 {
        self.entries.len() as u64
    }

    pub fn has(&self, position: Position) -> bool {
        self.at(position.sequence).is_some_and(|entry| entry.term == position.term)
    }

    fn at(&self, sequence: u64) -> Option<&Entry> {
        self.entries.get((sequence as usize).checked_sub(1)?)?.as_ref()
    }

    /// Only a claim of the lead has its term compared.
    pub fn takes(&self, entry: &Entry, after: Position) -> bool {
        let is_claim = entry.term != after.term;
        self.last() == after.sequence
            && (!is_claim || self.at(after.sequence).is_none() || self.has(after))
    }

    pub fn push(&mut self, entry: Entry) -> u64 {
        self.entries.push(Some(entry));
        self.last()
    }

    /// Gives how many entries were lost.
    pub fn lose_tail(&mut self, entries: usize) -> usize {
        let kept = self.entries.len().saturating_sub(entries).max(self.synced);
        self.entries.drain(kept..).count()
    }

    /// A purge that is itself lost would bring its calls back, with nobody handing them in.
    pub fn purge(&mut self, call: CallId) {
        self.entries.iter_mut().for_each(|entry| _ = entry.take_if(|it| it.call() == Some(call)));
        self.synced = self.entries.len();
    }

    pub fn after(&self, sequence: u64) -> Vec<Stored> {
        let stored = |sequence| {
            let entry = self.at(sequence)?.clone();
            let is_reopen = |it: &Record| matches!(it.event, Event::Acted { act: Act::Reopen, .. });
            let reopened = entry.call().filter(|_| entry.records.iter().any(is_reopen));
            let earlier = reopened.and_then(|call| self.histories(sequence).remove(&call));
            Some(Stored { sequence, entry, earlier: earlier.unwrap_or_default() })
        };
        (sequence + 1..=self.last()).filter_map(stored).collect()
    }

    pub fn histories(&self, before: u64) -> Histories {
        let mut histories = Histories::new();
        for record in (1..before).filter_map(|it| self.at(it)).flat_map(|entry| &entry.records) {
            if let Some(call) = record.event.call() {
                histories.entry(call).or_default().push(record.clone());
            }
        }
        histories
    }

    pub fn read_afresh(&self, is_server: bool) -> Joined {
        let snapshot = |sequence| Some((sequence, self.at(sequence)?.snapshot.as_ref()?));
        let latest = (1..=self.last()).rev().find_map(snapshot);
        let start = latest.map_or(1, |(sequence, _)| sequence);
        let mut histories = self.histories(start);
        histories
            .retain(|call, _| is_server || latest.is_some_and(|(_, it)| it.open.contains(call)));
        Joined {
            histories,
            entries: self.after(start - 1),
            last_sequence: self.last(),
            burials: self
                .entries
                .iter()
                .flatten()
                .filter(|it| !it.tombstones.is_empty())
                .cloned()
                .collect(),
            ..Joined::default()
        }
    }
}
