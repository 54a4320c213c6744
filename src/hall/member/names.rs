//! The ids that calls got where they were heard, and those that they have in the hall.

use std::collections::BTreeMap;
use std::iter::successors;

use crate::desk::{CallId, Command, Desk, Heard};
use crate::hall::tombstone::Tombstone;

const KEPT: usize = 100_000;
/// A call gets yet another id only when the stream has lost it.
const MOST_RENAMINGS: usize = 8;

#[derive(Debug, Clone, Default)]
pub struct Names(BTreeMap<CallId, CallId>);

impl Names {
    pub fn add(&mut self, own: CallId, call: CallId) {
        self.0.insert(own, call);
        if self.0.len() > KEPT {
            self.0.pop_first();
        }
    }

    /// Notes which call an input has come to be about. Gives both ids, if they differ.
    pub fn note(&mut self, heard: &Heard, call: Option<CallId>) -> Option<(CallId, CallId)> {
        let (own, call) = heard.command.proposed_id().zip(call).filter(|(own, it)| own != it)?;
        self.add(own, call);
        Some((own, call))
    }

    /// Each id that a call has had since this one.
    fn later(&self, id: CallId) -> impl Iterator<Item = CallId> {
        successors(self.0.get(&id), |id| self.0.get(id)).take(MOST_RENAMINGS).copied()
    }

    pub fn at(&self, desk: &Desk, id: CallId) -> CallId {
        self.later(id).find(|id| desk.call(*id).is_some()).unwrap_or(id)
    }

    /// The erased call that an input is about, under any of its ids.
    pub fn grave_of(&self, heard: &Heard, tombstones: &[Tombstone]) -> Option<CallId> {
        let every_name = |id: CallId| self.later(id).chain([id]);
        let found = match &heard.command {
            Command::Arrive(arrival) => {
                let others =
                    Vec::from_iter(arrival.other_than.iter().copied().flat_map(every_name));
                tombstones
                    .iter()
                    .find(|it| it.is_of(arrival, heard.at) && !others.contains(&it.call))
            }
            _ => {
                let names = Vec::from_iter(every_name(heard.call()?));
                tombstones.iter().find(|tombstone| names.contains(&tombstone.call))
            }
        };
        found.map(|tombstone| tombstone.call)
    }

    /// The input, naming calls as this desk does.
    pub fn translate(&self, desk: &Desk, heard: &Heard) -> Heard {
        let mut heard = heard.clone();
        heard.rename(|id| self.at(desk, id));
        heard
    }
}
