//! The one server that decides, and the entries that it has yet to append.

use std::collections::{BTreeSet, HashSet, VecDeque};
use std::sync::Arc;
use std::time::Duration;

use jiff::SignedDuration;

use super::names::Names;
use super::presence::Presence;
use super::{HandIn, Message, Now};
use crate::desk::{Actor, CallId, Command, Desk, Outcome, Record, Site};
use crate::hall::entry::{Entry, Snapshot};
use crate::hall::tombstone::Tombstone;

const HEARTBEAT: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(500);
/// A snapshot is appended after this long, or this many entries.
const SNAPSHOT_AFTER: (Duration, u32) = (Duration::from_secs(30), 1_000);
/// An entry that holds this many takes no more.
const RECORDS_AN_ENTRY: usize = 32;

pub struct Leader {
    /// It runs ahead of the stream by what is queued.
    desk: Desk,
    queue: VecDeque<Entry>,
    buried: Vec<Tombstone>,
    presence: Presence,
    /// When it last decided on an input.
    last_input: Now,
    last_tick: Duration,
    last_entry: Duration,
    /// When it was, and how many entries have come since.
    last_snapshot: (Duration, u32),
}

impl Leader {
    /// `own` is taken in first, since it may answer requests that would otherwise be made again.
    pub fn new(desk: Desk, buried: Vec<Tombstone>, own: Option<HandIn>, now: Now) -> Self {
        let mut leader = Self {
            presence: Presence::new(desk.health(), now.uptime),
            desk,
            queue: VecDeque::new(),
            buried,
            last_input: now,
            last_tick: now.uptime,
            last_entry: now.uptime,
            last_snapshot: (now.uptime, 0),
        };
        own.into_iter().for_each(|batch| _ = leader.take_in(batch, now));
        let records = [leader.desk.resume(now.wall), leader.desk.tick(now.wall)].concat();
        leader.queue_each_call(records);
        leader
    }

    pub fn receive(&mut self, message: Message, now: Now) {
        match message {
            Message::HandIn(batch) => {
                for call in self.take_in(batch, now) {
                    let due = self.desk.tick_call(call, now.wall);
                    self.queue(due);
                }
            }
            Message::Desk(name) => self.presence.hear_desk(&name, now.uptime),
            Message::Standby(faults) => self.presence.hear_standby(&faults, now.uptime),
            Message::StandbyCertificate(notice) => {
                self.presence.hear_certificate(notice, now.uptime);
            }
        }
    }

    /// Gives the calls that it was about.
    fn take_in(&mut self, batch: HandIn, mut now: Now) -> BTreeSet<CallId> {
        let (mut names, mut calls) = (Names::default(), BTreeSet::new());
        let received = now.wall;
        // Two batches may come within one tick of the clock.
        if now.uptime == self.last_input.uptime {
            now = self.last_input;
        }
        self.bury(batch.tombstones);
        for mut heard in batch.inputs {
            now.next_instant();
            self.last_input = now;
            // Of two desks that take a call, the first must count as alive.
            if let Some(desk) = heard.by.desk().filter(|_| heard.at == batch.sent) {
                self.presence.hear_desk(desk, now.uptime);
                self.count_presence(now);
            }
            let age = batch.sent.duration_since(heard.at).max(SignedDuration::ZERO);
            heard.at = received.saturating_sub(age).unwrap_or(received);
            heard.rename(|id| names.at(&self.desk, id));
            // It may have been on its way when its call was erased.
            let outcome = match names.grave_of(&heard, &self.buried) {
                Some(call) => Ok(Outcome { call: Some(call), records: Vec::new() }),
                None => self.desk.take_in(&heard, now.wall),
            };
            let (decision, records) = match outcome {
                Ok(outcome) => (Ok(outcome.call), outcome.records),
                Err(refusal) => (Err(refusal), Vec::new()),
            };
            let call = decision.clone().ok().flatten();
            let is_posted =
                matches!(&heard.command, Command::Arrive(it) if it.setup.sighting.is_none());
            let alias = names
                .note(&heard, call)
                .filter(|(own, _)| is_posted && self.desk.call(*own).is_none());
            calls.extend(call);
            let is_recorded = records.iter().any(|record| record.stamp.is_some());
            self.queue(records);
            if let Some(alias) = alias {
                self.last_queued().aliases.push(alias);
            }
            if !is_recorded {
                self.last_queued().receipts.push((heard.stamp, decision));
            }
        }
        calls
    }

    /// Another server may have brought such a call back meanwhile, and it then needs closing.
    fn bury(&mut self, mut tombstones: Vec<Tombstone>) {
        tombstones.retain(|tombstone| !tombstone.is_at(&self.desk));
        if !tombstones.is_empty() {
            self.buried.extend_from_slice(&tombstones);
            self.queue.push_back(Entry::of_tombstones(tombstones));
        }
    }

    /// A closed call that has left the journal must not be reopened at any desk.
    pub fn forget(&mut self, erased: &HashSet<CallId>) {
        let closed = self.desk.closed_calls().filter(|call| erased.contains(&call.id));
        let entry = Entry::of_tombstones(closed.map(Tombstone::of).collect());
        if self.desk.forget(&entry.buried()) {
            self.buried.extend_from_slice(&entry.tombstones);
            self.queue.push_back(entry);
        }
    }

    /// For what holds only while this server leads: the state of its links, and of its watches.
    pub fn handle(&mut self, by: &Actor, command: Command, now: Now) {
        let outcome = self.desk.handle(by, command, now.wall).unwrap_or_default();
        self.queue(outcome.records);
    }

    pub fn reconfigure(&mut self, site: Arc<Site>, now: Now) {
        let records = self.desk.reconfigure(site, now.wall);
        self.queue_each_call(records);
    }

    pub fn tick(&mut self, now: Now) {
        if now.uptime - self.last_tick >= TICK {
            self.last_tick = now.uptime;
            self.count_presence(now);
            let due = self.desk.tick(now.wall);
            self.queue_each_call(due);
        }
    }

    fn count_presence(&mut self, now: Now) {
        for news in self.presence.news(self.desk.health(), now.uptime) {
            self.handle(&Actor::Pejl, Command::Link(news), now);
        }
    }

    /// `appended` is the desk that the stream describes.
    pub fn next_entry(&mut self, appended: &Desk, now: Now) -> Option<Entry> {
        let (since, entries) = self.last_snapshot;
        let is_due = now.uptime - since > SNAPSHOT_AFTER.0 || entries > SNAPSHOT_AFTER.1;
        // New settings reach the desks in a snapshot.
        let entry = if is_due || appended.site() != self.desk.site() {
            self.last_snapshot = (now.uptime, 0);
            Entry::of_snapshot(Snapshot {
                site: self.desk.site().clone(),
                ..Snapshot::of(appended)
            })
        } else {
            let is_quiet = now.uptime - self.last_entry >= HEARTBEAT;
            self.queue.pop_front().or(is_quiet.then(Entry::empty))?
        };
        self.last_snapshot.1 += 1;
        self.last_entry = now.uptime;
        Some(entry)
    }

    fn queue_each_call(&mut self, records: Vec<Record>) {
        let of_one_call = records.chunk_by(|a, b| a.event.call() == b.event.call());
        of_one_call.for_each(|records| self.queue(records.into()));
    }

    /// The rate of entries is what limits a hall, so records join their call's queued entry. They
    /// may overtake other calls, and nothing else.
    fn queue(&mut self, records: Vec<Record>) {
        let entry = Entry::of(records);
        let is_of_one_call = |queued: &Entry| {
            queued.tombstones.is_empty()
                && queued.records.iter().all(|it| it.event.call().is_some())
        };
        let mut overtaken = self.queue.iter_mut().rev().take_while(|queued| is_of_one_call(queued));
        let same_call = overtaken.find(|queued| queued.call() == entry.call());
        match same_call
            .filter(|queued| entry.call().is_some() && queued.records.len() < RECORDS_AN_ENTRY)
        {
            Some(queued) => queued.records.extend(entry.records),
            None if entry.records.is_empty() => {}
            None => self.queue.push_back(entry),
        }
    }

    fn last_queued(&mut self) -> &mut Entry {
        if self.queue.is_empty() {
            self.queue.push_back(Entry::empty());
        }
        let last = self.queue.len() - 1;
        &mut self.queue[last]
    }
}
