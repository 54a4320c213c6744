//! The desk: every decision about calls and positioning, with no I/O and no clock.
//!
//! A [`Command`] and the time go in; [`Record`]s come out. Only applying a record changes the
//! desk, so whoever applies the same ones has the same picture. Its effects on the
//! world are [`Event::Asked`] and [`Event::Watched`], which a link carries out and answers.

mod apply;
mod arrive;
mod attention;
mod better_fix;
mod call;
mod call_id;
mod choose_network;
mod clock_faults;
mod command;
mod crossing;
mod decide;
mod derived_events;
mod ecall;
mod event;
mod fix_times;
mod fix_warnings;
mod hand_over_text;
mod headline;
mod health;
mod heard;
pub mod json;
mod link_news;
mod match_push;
mod match_reply;
mod next_request;
mod policy;
mod progress;
mod query;
mod received_fix;
mod recent_callers;
mod reconfigure;
mod replaced_number;
mod retell;
mod same_call;
mod same_incident;
mod same_phone;
mod sender_clock;
mod site_settings;
mod take_in;
mod triggered_reporting;
mod triggered_reporting_state;
mod undo_hang_up;

use std::collections::btree_map::Values;
use std::collections::{BTreeMap, HashSet, VecDeque};
use std::sync::Arc;

use jiff::Timestamp;

pub use call::{Attempt, Attention, Call};
pub use call_id::CallId;
pub use choose_network::PickedBy;
pub use command::{Arrival, Command, MAX_NOTE_CHARS, Outcome, Push, Refusal, Reply};
pub use event::{
    Act, Actor, Answer, Event, Exchange, Line, Origin, Question, Record, Stamp, Trigger, WatchStep,
};
pub use fix_warnings::Doubt;
pub use hand_over_text::HandOverText;
pub use health::{Health, NetworkState};
pub use heard::{Heard, Request};
pub use link_news::{CERTIFICATE, Condition, FeedState, JOURNAL, LinkNews, Notice, SETTINGS};
pub use next_request::{Obstacle, Plan};
pub use policy::Policy;
pub use progress::{Progress, Step};
pub use query::{Query, from_until, moment};
pub use received_fix::ReceivedFix;
pub use retell::retell;
pub use sender_clock::offset_in_words;
pub use site_settings::{DEFAULT_DESK_NAME, Site};
pub use triggered_reporting_state::Watching;

use crate::call::ANumber;
use recent_callers::RecentCallers;

/// This many closed calls can be reopened.
const CLOSED_KEPT: usize = 500;

#[derive(Debug, Clone)]
pub struct Desk {
    site: Arc<Site>,
    open: BTreeMap<CallId, Call>,
    closed: VecDeque<Call>,
    callers: RecentCallers,
    health: Health,
    /// It does nothing by itself, as at a desk that is cut off from its hall.
    is_passive: bool,
    last_id: CallId,
}

impl Desk {
    pub fn new(site: Arc<Site>) -> Self {
        Self {
            site,
            open: BTreeMap::new(),
            closed: VecDeque::new(),
            callers: RecentCallers::default(),
            health: Health::default(),
            is_passive: false,
            last_id: CallId::default(),
        }
    }

    /// Takes up the work from records that hold every open call whole.
    pub fn restored(site: Arc<Site>, records: &[Record]) -> Self {
        let mut desk = Self::new(site);
        records.iter().for_each(|record| desk.apply(record));
        // What the networks did before the restart says nothing about them now.
        desk.health = Health::default();
        desk
    }

    /// Counts calls that are long closed as having called before.
    pub fn remember(&mut self, callers: &[(CallId, ANumber, Timestamp)]) {
        self.callers = RecentCallers::default();
        callers.iter().for_each(|(call, number, at)| self.callers.add(*call, number, *at));
    }

    /// Takes over what another desk knows beyond its calls.
    pub fn adopt(&mut self, site: Site, health: Health) {
        (self.site, self.health) = (Arc::new(site), health);
    }

    /// A fault of this process alone, which makes no record.
    pub fn note_fault(&mut self, name: &str, why: &str) {
        self.health.receive(&LinkNews::Feed { name: name.into(), state: FeedState::fault(why) });
    }

    pub fn clear_fault(&mut self, name: &str) {
        self.health.forget(name);
    }

    /// Lets go of calls that have been erased, and of their having called. False if it had none.
    pub fn forget(&mut self, erased: &HashSet<CallId>) -> bool {
        let before = self.open.len() + self.closed.len();
        self.open.retain(|id, _| !erased.contains(id));
        self.closed.retain(|call| !erased.contains(&call.id));
        self.callers.forget(erased);
        self.open.len() + self.closed.len() < before
    }

    pub fn is_full(&self) -> bool {
        self.open.len() >= command::MAX_OPEN_CALLS
    }

    pub fn passive(self) -> Self {
        Self { is_passive: true, ..self }
    }

    /// No call that arrives from now on gets this id or a lower one.
    pub fn skip_past(&mut self, id: CallId) {
        self.last_id = self.last_id.max(id);
    }

    pub fn last_id(&self) -> CallId {
        self.last_id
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

    /// Open calls, the newest first, and then closed ones.
    fn latest_calls(&self) -> impl Iterator<Item = &Call> {
        self.open_calls().rev().chain(self.closed_calls())
    }

    pub fn call(&self, id: CallId) -> Option<&Call> {
        self.open.get(&id).or_else(|| self.closed.iter().find(|call| call.id == id))
    }

    fn call_mut(&mut self, id: CallId) -> Option<&mut Call> {
        self.open.get_mut(&id).or_else(|| self.closed.iter_mut().find(|call| call.id == id))
    }

    pub fn health(&self) -> &Health {
        &self.health
    }

    pub fn apply(&mut self, record: &Record) {
        let Record { at, event, .. } = record;
        let known = event.call().and_then(|id| self.call(id));
        match event {
            Event::Arrived { call, setup, .. } | Event::Amended { call, setup, .. } => {
                let before = known.and_then(|call| call.setup.a_number.clone());
                if before != setup.a_number {
                    before.iter().for_each(|number| self.callers.take_back(number));
                    setup.a_number.iter().for_each(|number| self.callers.add(*call, number, *at));
                }
            }
            Event::Answered { attempt, answer, .. } => {
                let asked = known.and_then(|call| call.attempt(*attempt));
                if let Some((network, asked)) =
                    asked.and_then(|it| Some((it.question.as_ref()?.network.clone(), it.asked)))
                {
                    self.health.answered(&network, answer, asked, *at);
                }
            }
            Event::Link { news } => self.health.receive(news),
            _ => {}
        }
        let Some(id) = event.call() else { return };
        self.last_id = self.last_id.max(id);
        self.open.extend(Call::begun_by(record).map(|call| (id, call)));
        if let Some(call) = self.call_mut(id) {
            call.apply(record);
        }
        if let Event::Acted { act: Act::Close | Act::Reopen, .. } = event {
            self.refile(id);
        }
    }

    fn commit(&mut self, by: &Actor, events: Vec<Event>, at: Timestamp) -> Vec<Record> {
        self.commit_stamped(by, events, at, None)
    }

    fn commit_stamped(
        &mut self,
        by: &Actor,
        events: Vec<Event>,
        at: Timestamp,
        stamp: Option<Stamp>,
    ) -> Vec<Record> {
        let records: Vec<Record> =
            events.into_iter().map(|event| Record { at, by: by.clone(), event, stamp }).collect();
        records.iter().for_each(|record| self.apply(record));
        records
    }

    /// Moves a call that has just been closed or reopened to where it now belongs.
    fn refile(&mut self, id: CallId) {
        if self.open.get(&id).is_some_and(|call| call.closed.is_some()) {
            self.closed.extend(self.open.remove(&id));
            self.closed.drain(..self.closed.len().saturating_sub(CLOSED_KEPT));
        } else if let Some(index) = self.closed.iter().position(|call| call.closed.is_none()) {
            self.open.extend(self.closed.remove(index).map(|call| (call.id, call)));
        }
    }
}

#[cfg(test)]
pub mod tests;
