//! What a member has heard and the stream does not show yet, and when to hand it in.

use std::collections::{BTreeSet, HashSet, VecDeque};
use std::time::Duration;

use jiff::{SignedDuration, Timestamp};

use super::names::Names;
use super::{Effect, HandIn, Now};
use crate::desk::{Act, Call, CallId, Command, Desk, Heard, Refusal, Stamp};
use crate::engine::Decision;
use crate::hall::tombstone::Tombstone;
use crate::journal::{Change, Unsettled};

const MAX_INPUTS: usize = 100_000;
const MAX_TOMBSTONES: usize = 100_000;
const HANDED_AT_ONCE: usize = 500;
const RESEND: Duration = Duration::from_millis(500);
/// A key press that has waited this long must not position anyone.
const STALE_KEY: SignedDuration = SignedDuration::from_secs(10);
/// An input waits this long for another server to bring its call.
const CALL_AWAITED: SignedDuration = SignedDuration::from_mins(15);

#[derive(Default)]
pub struct Outbox {
    /// In the order that they were heard.
    inputs: VecDeque<Heard>,
    pub names: Names,
    /// Those that the stream has.
    pub buried: Vec<Tombstone>,
    /// Those that it should have.
    to_bury: Vec<Tombstone>,
    /// One batch is out at a time, so that a lost one cannot change the order.
    out: HashSet<Stamp>,
    last_sent: Option<Duration>,
    unanswered_since: Option<Duration>,
    /// For the journal, and for whoever waits for a decision.
    pub effects: Vec<Effect>,
}

impl Outbox {
    pub fn inputs(&self) -> impl Iterator<Item = &Heard> {
        self.inputs.iter()
    }

    /// A call is taken even then.
    pub fn is_full(&self) -> bool {
        self.inputs.len() >= MAX_INPUTS
    }

    pub fn add(&mut self, heard: Heard) {
        self.effects.push(Effect::Journal(Change::Keep(heard.clone().into())));
        self.inputs.push_back(heard);
    }

    /// Takes up what the journal has kept.
    pub fn restore(&mut self, Unsettled { heard, aliases }: Unsettled) {
        aliases.into_iter().for_each(|(own, call)| self.names.add(own, call));
        let mut restored = self.without_known(heard);
        // What is told again was kept last, and happened first.
        restored.sort_by_key(|heard| !heard.is_retold);
        self.put_first(restored);
    }

    /// Takes up what the stream has lost.
    pub fn recover(&mut self, lost: Vec<Heard>, to_bury: Vec<Tombstone>) {
        let lost = self.without_known(lost);
        let keep = |heard: &Heard| Effect::Journal(Change::Keep(heard.clone().into()));
        self.effects.extend(lost.iter().map(keep));
        self.put_first(lost);
        self.to_bury = to_bury;
        self.buried.clear();
    }

    fn without_known(&self, mut inputs: Vec<Heard>) -> Vec<Heard> {
        let known: HashSet<Stamp> = self.inputs.iter().map(|heard| heard.stamp).collect();
        inputs.retain(|heard| !known.contains(&heard.stamp));
        inputs
    }

    fn put_first(&mut self, older: Vec<Heard>) {
        older.into_iter().rev().for_each(|heard| self.inputs.push_front(heard));
    }

    /// The hall has decided on an input, which may be another member's.
    pub fn settle(&mut self, stamp: Stamp, decision: Decision) {
        let place = self.inputs.iter().position(|heard| heard.stamp == stamp);
        let Some(heard) = place.and_then(|place| self.inputs.remove(place)) else { return };
        let alias = self.names.note(&heard, decision.clone().ok().flatten());
        let alias = alias.map(|(own, call)| Change::Alias(own, call));
        let changes = alias.into_iter().chain([Change::Settle(stamp)]);
        self.effects.extend(changes.map(Effect::Journal));
        self.effects.push(Effect::Decided(stamp, decision));
        if self.out.remove(&stamp) {
            self.unanswered_since = None;
        }
    }

    /// A feed may end at this server a call that it has posted to another.
    pub fn learn_alias(&mut self, own: CallId, call: CallId) {
        self.names.add(own, call);
        self.effects.push(Effect::Journal(Change::Alias(own, call)));
    }

    /// Whether the hall has got back a call that was about to be buried.
    pub fn has_risen(&self, call: &Call) -> bool {
        self.to_bury.iter().any(|tombstone| tombstone.is_of_call(call))
    }

    /// A call has been closed, and whoever leads may soon not remember it. So its copies are
    /// settled here.
    pub fn settle_copies_of(&mut self, call: CallId, desk: &Desk) {
        let is_copy = |heard: &&Heard, names: &Names| match &heard.command {
            Command::Arrive(_) => match names.translate(desk, heard).command {
                Command::Arrive(arrival) => {
                    desk.call(call).and_then(|it| it.gap_to(&arrival, heard.at)).is_some()
                        && desk.original_of(&arrival, heard.at).is_some_and(|it| it.id == call)
                }
                _ => false,
            },
            _ => false,
        };
        while let Some(copy) = self.inputs.iter().find(|heard| is_copy(heard, &self.names)) {
            self.settle(copy.stamp, Ok(Some(call)));
        }
    }

    /// The stream has these now.
    pub fn bury(&mut self, tombstones: &[Tombstone]) {
        if !tombstones.is_empty() {
            let calls: BTreeSet<CallId> = tombstones.iter().map(|it| it.call).collect();
            self.to_bury.retain(|tombstone| !calls.contains(&tombstone.call));
            self.discard_buried(tombstones);
            self.buried.extend_from_slice(tombstones);
            self.buried.drain(..self.buried.len().saturating_sub(MAX_TOMBSTONES));
        }
    }

    /// In order, so that what follows an arrival is known by the name that the arrival gets.
    fn discard_buried(&mut self, tombstones: &[Tombstone]) {
        for heard in Vec::from(self.inputs.clone()) {
            if let Some(call) = self.names.grave_of(&heard, tombstones) {
                self.settle(heard.stamp, Ok(Some(call)));
            }
        }
    }

    /// Gives up what is older than the stream keeps, unless recovery has judged that already, and
    /// all that is from before the stream's `first` entry.
    pub fn age_out(&mut self, oldest: Timestamp, first: Option<Timestamp>) {
        let is_late =
            |heard: &Heard| heard.at < oldest && !heard.is_retold || Some(heard.at) < first;
        self.give_up(is_late, &Err(Refusal::NoSuchCall));
    }

    fn give_up(&mut self, is_late: impl Fn(&Heard) -> bool, decision: &Decision) {
        let late = self.inputs.iter().filter(|heard| is_late(heard)).map(|heard| heard.stamp);
        Vec::from_iter(late).into_iter().for_each(|stamp| self.settle(stamp, decision.clone()));
    }

    /// Gives up what names a call that the hall is not going to have.
    pub fn drop_orphans(&mut self, desk: &Desk, now: Timestamp) {
        let begun: BTreeSet<CallId> =
            self.inputs.iter().filter_map(|it| it.command.proposed_id()).collect();
        let is_unknown =
            |call| !begun.contains(&call) && desk.call(self.names.at(desk, call)).is_none();
        let old = self.inputs.iter().filter(|heard| now.duration_since(heard.at) > CALL_AWAITED);
        let orphans = old.filter(|heard| heard.command.call().is_some_and(is_unknown));
        let orphans: HashSet<Stamp> = orphans.map(|heard| heard.stamp).collect();
        self.give_up(|heard| orphans.contains(&heard.stamp), &Err(Refusal::NoSuchCall));
    }

    pub fn drop_stale_keys(&mut self, now: Timestamp) {
        let is_stale = |heard: &Heard| {
            matches!(heard.command, Command::Act(_, Act::Position(_)))
                && now.duration_since(heard.at) > STALE_KEY
        };
        self.give_up(is_stale, &Ok(None));
    }

    /// Our clock has been set, and ages must stay as they were.
    pub fn move_times(&mut self, by: SignedDuration) {
        self.inputs.iter_mut().for_each(|it| it.at = it.at.saturating_add(by).unwrap_or(it.at));
    }

    /// Whether the hall has the call, or is about to get it from here.
    pub fn can_reach(&self, call: CallId, desk: &Desk) -> bool {
        desk.call(self.names.at(desk, call)).is_some()
            || self.inputs.iter().any(|heard| heard.command.proposed_id() == Some(call))
    }

    /// What to hand in now. An input about a call that the hall lacks waits for that call, which
    /// another server may bring.
    pub fn next_batch(
        &mut self,
        desk: &Desk,
        now: Now,
        is_understood: impl Fn(&Heard) -> bool,
    ) -> Option<HandIn> {
        let is_overdue = self.last_sent.is_none_or(|sent| now.uptime - sent >= RESEND);
        if !self.out.is_empty() && !is_overdue {
            return None;
        }
        let mut begun = BTreeSet::new();
        let ready = self.inputs.iter().filter(|heard| {
            begun.extend(heard.command.proposed_id());
            let is_known = |id| begun.contains(&id) || desk.call(self.names.at(desk, id)).is_some();
            heard.command.call().is_none_or(is_known) && is_understood(heard)
        });
        let inputs: Vec<Heard> =
            ready.take(HANDED_AT_ONCE).map(|heard| self.names.translate(desk, heard)).collect();
        let tombstones = self.to_bury.iter().filter(|_| is_overdue).take(HANDED_AT_ONCE);
        let tombstones: Vec<Tombstone> = tombstones.cloned().collect();
        self.out = inputs.iter().map(|heard| heard.stamp).collect();
        self.unanswered_since =
            self.unanswered_since.or(Some(now.uptime)).filter(|_| !inputs.is_empty());
        if inputs.is_empty() && tombstones.is_empty() {
            return None;
        }
        self.last_sent = Some(now.uptime);
        Some(HandIn { sent: now.wall, inputs, tombstones })
    }

    /// Whoever had the batch that is out has gone.
    pub fn start_over(&mut self) {
        (self.last_sent, self.unanswered_since) = (None, None);
    }

    pub fn unanswered_for(&self, now: Now) -> Duration {
        self.unanswered_since.map_or(Duration::ZERO, |since| now.uptime - since)
    }
}
