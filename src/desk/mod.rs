//! The desk: every decision about calls and positioning, with no I/O and no clock.
//!
//! A [`Command`] and the time go in; [`Record`]s come out. The desk is nothing but the fold of
//! its records, so whoever applies the same ones has the same picture. The one effect on the
//! world is [`Event::Asked`], which a link answers with [`Command::Reply`].

mod call;
mod decide;
mod event;
mod handover;
mod headline;
mod health;
mod policy;
mod sighting;
mod verdict;

use std::collections::btree_map::Values;
use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

use jiff::{SignedDuration, Timestamp};

pub use call::{Attempt, Call};
pub use decide::{Command, MAX_NOTE_CHARS, Refusal, Reply};
pub use event::{
    Act, Answer, CallId, Condition, Event, Exchange, FeedState, Line, LinkNews, Origin, Question,
    Record, Trigger,
};
pub use handover::Briefing;
pub use health::{Health, NetworkState};
pub use policy::{Obstacle, Plan, Policy};
pub use sighting::Sighting;

use crate::call::{ANumber, CalledNumbers, CountryCode, Network};

/// This many closed calls stay searchable.
const CLOSED_KEPT: usize = 500;
/// "Has called before" looks back this far, over at most this many calls.
const CALLERS_KEPT: (SignedDuration, usize) = (SignedDuration::from_hours(24), 50_000);

/// What a site has settled, as far as the desk needs it.
#[derive(Debug, Clone, Default)]
pub struct Site {
    pub home: CountryCode,
    pub policy: Policy,
    pub networks: Vec<Network>,
    pub called: CalledNumbers,
}

impl Site {
    pub fn network(&self, name: &str) -> Option<&Network> {
        self.networks.iter().find(|network| network.name == name)
    }
}

#[derive(Debug, Clone)]
pub struct Desk {
    site: Arc<Site>,
    open: BTreeMap<CallId, Call>,
    closed: VecDeque<Call>,
    callers: VecDeque<(Timestamp, ANumber)>,
    health: Health,
    exercise: bool,
    last_id: CallId,
}

impl Desk {
    pub fn new(site: Arc<Site>) -> Self {
        Self {
            site,
            open: BTreeMap::new(),
            closed: VecDeque::new(),
            callers: VecDeque::new(),
            health: Health::default(),
            exercise: false,
            last_id: CallId::default(),
        }
    }

    pub fn site(&self) -> &Site {
        &self.site
    }

    /// Calls that no operator has closed, oldest first. Nothing else ever removes one.
    pub fn open_calls(&self) -> Values<'_, CallId, Call> {
        self.open.values()
    }

    /// The most recently closed first.
    pub fn closed_calls(&self) -> impl Iterator<Item = &Call> {
        self.closed.iter().rev()
    }

    pub fn call(&self, id: CallId) -> Option<&Call> {
        self.open.get(&id).or_else(|| self.closed.iter().find(|call| call.id == id))
    }

    pub fn health(&self) -> &Health {
        &self.health
    }

    /// Whether a simulated network has ever answered (safety rule 11).
    pub fn is_exercise(&self) -> bool {
        self.exercise
    }

    pub fn apply(&mut self, record: &Record) {
        let Record { at, event } = record;
        match event {
            Event::Arrived { call, setup, origin, network } => {
                let earlier = setup.a_number.as_ref().map(|number| self.remember(number, *at));
                let mut new = Call::new(*call, *at, Arc::clone(setup), origin.clone());
                new.network.clone_from(network);
                new.earlier = earlier.unwrap_or_default();
                self.open.insert(*call, new);
                self.last_id = self.last_id.max(*call);
            }
            Event::Amended { call, setup, network } => {
                let is_new = self.call(*call).is_some_and(|call| call.setup.a_number.is_none());
                let earlier = setup
                    .a_number
                    .as_ref()
                    .filter(|_| is_new)
                    .map(|number| self.remember(number, *at));
                self.change(*call, |call| call.amend(setup, network, earlier));
            }
            Event::Progressed { call, line } => {
                self.change(*call, |call| call.progress(*line, *at))
            }
            Event::HungUp { call, ending } => self.change(*call, |call| call.hang_up(*at, ending)),
            Event::Acted { call, by, act } => {
                self.change(*call, |call| call.act(act, by, *at));
                self.refile(*call);
            }
            Event::Asked { call, trigger, question, .. } => {
                self.change(*call, |call| call.ask(*trigger, question, *at));
            }
            Event::Answered { call, attempt, answer } => {
                self.exercise |= answer.simulated;
                let asked = self.call(*call).and_then(|call| call.attempt(*attempt));
                if let Some((network, asked)) = asked.map(|a| (a.question.network.clone(), a.asked))
                {
                    self.health.answered(&network, answer, asked, *at);
                }
                self.change(*call, |call| call.answer(*attempt, answer, *at));
            }
            Event::Link { news } => self.health.hear(news),
        }
    }

    fn change(&mut self, id: CallId, change: impl FnOnce(&mut Call)) {
        let closed = self.closed.iter_mut().filter(|call| call.id == id);
        if let Some(call) = self.open.get_mut(&id).into_iter().chain(closed).next() {
            change(call);
        }
    }

    /// Moves a call that has just been closed or reopened to where it now belongs.
    fn refile(&mut self, id: CallId) {
        if self.open.get(&id).is_some_and(|call| call.closed) {
            self.closed.extend(self.open.remove(&id));
            self.closed.drain(..self.closed.len().saturating_sub(CLOSED_KEPT));
        } else if let Some(index) = self.closed.iter().position(|call| !call.closed) {
            self.open.extend(self.closed.remove(index).map(|call| (call.id, call)));
        }
    }

    /// Notes that a number is calling, and gives the times of its earlier calls.
    fn remember(&mut self, number: &ANumber, now: Timestamp) -> Vec<Timestamp> {
        let (span, most) = CALLERS_KEPT;
        let expired = self.callers.partition_point(|(at, _)| now.duration_since(*at) > span);
        self.callers.drain(..expired.max(self.callers.len().saturating_sub(most)));
        let earlier = self.callers.iter().filter(|(_, caller)| caller == number);
        let earlier = earlier.map(|(at, _)| *at).collect();
        self.callers.push_back((now, number.clone()));
        earlier
    }
}

#[cfg(test)]
pub mod tests;
