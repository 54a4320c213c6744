//! Taking the stream in: afresh, from where it was left, or entry by entry.

use std::collections::HashSet;
use std::sync::Arc;

use jiff::Timestamp;

use super::picture::Picture;
use super::recovery::{Recovery, closing};
use super::state::{Link, Member, Role};
use super::{Effect, Joined, Standing, Stored};
use crate::desk::{Act, CallId, Desk, Event, Record};
use crate::hall::entry::Position;
use crate::journal::{Change, Erasure};

pub(super) const NO_LEADER: &str = "the hall is silent; check that a `pejl serve` runs";

impl Member {
    pub(super) fn join(&mut self, mut joined: Joined) {
        let has_snapshot = joined.entries.iter().any(|stored| stored.entry.snapshot.is_some());
        if !has_snapshot && !self.is_server() {
            // Its own picture is better than none.
            self.cut_off(NO_LEADER);
            return self.rejoin(None);
        }
        if let (Role::Alone(alone), Some(journal)) = (&self.role, &mut joined.journal) {
            alone.leave_out_of(journal);
        }
        self.stop_working_alone();
        if self.is_server() {
            self.recover(&mut joined);
        }
        let before = &self.picture.desk;
        let mut desk = Desk::new(Arc::new(before.site().clone()));
        desk.adopt(before.site().clone(), before.health().clone());
        self.picture = Picture::unread(desk);
        for records in joined.histories.values() {
            records.iter().for_each(|record| self.picture.desk.apply(record));
            self.settle_by(records);
        }
        joined.entries.iter().for_each(|stored| self.apply(stored));
        let term = self.picture.position.unwrap_or_default().term;
        self.picture.position = Some(Position { sequence: joined.last_sequence, term });
        self.times.last_entry = self.now.uptime;
        self.show_anew();
        self.resume(Vec::new());
    }

    fn recover(&mut self, joined: &mut Joined) {
        let oldest = self.oldest_kept();
        let Recovery { lost, to_bury, changes } = Recovery::of(joined, oldest, self.now.wall);
        self.outbox.restore(std::mem::take(&mut joined.unsettled));
        self.outbox.age_out(oldest, joined.aged_out);
        self.outbox.recover(lost, to_bury);
        self.outbox.bury(&Vec::from_iter(joined.tombstones().cloned()));
        changes.into_iter().for_each(|change| self.emit(Effect::Journal(change)));
    }

    pub(super) fn oldest_kept(&self) -> Timestamp {
        self.now.wall.saturating_sub(self.retention).unwrap_or(Timestamp::MIN)
    }

    pub(super) fn resume(&mut self, backlog: Vec<Stored>) {
        (self.link, self.times.joined) = (Link::Joined, self.now.uptime);
        for stored in backlog {
            if matches!(self.link, Link::Joined) {
                self.follow(&stored);
            }
        }
    }

    /// An entry that has just been appended shows that the hall works.
    pub(super) fn receive(&mut self, stored: &Stored) {
        // The answer to an append brings its own entry, and any other makes it fail.
        if !matches!(self.link, Link::Joined) || self.picture.has_passed(stored.sequence) {
            return;
        }
        if self.is_leading() {
            return self.rejoin(self.picture.position);
        }
        self.follow(stored);
        if matches!(self.link, Link::Joined) && !self.led_last() {
            self.stand(Standing::Following);
        }
    }

    pub(super) fn follow(&mut self, stored: &Stored) {
        if self.picture.has_passed(stored.sequence) {
            return;
        }
        if !self.picture.leads_to(&stored.entry) {
            return self.rejoin(None);
        }
        self.times.last_entry = self.now.uptime;
        if self.stop_working_alone() {
            self.show_anew();
        }
        let leader = self.picture.leader;
        self.write(&stored.entry.records);
        let unseen =
            stored.entry.tombstones.iter().filter_map(|it| self.picture.desk.call(it.call));
        self.write(&Vec::from_iter(unseen.filter_map(|call| closing(call, self.now.wall))));
        if let Some(erasure) = &stored.entry.purge {
            self.erase(stored.entry.buried(), erasure);
        }
        // Whoever waits for a decision is told after the picture shows it.
        if self.picture.apply(stored) {
            self.show_anew();
        } else {
            self.show(&stored.entry.records);
        }
        self.settle(stored);
        if self.picture.leader != leader {
            self.outbox.start_over();
        }
        // Only the journal can close it again.
        let call = stored.entry.call().and_then(|call| self.picture.desk.call(call));
        if call.is_some_and(|call| self.outbox.has_risen(call)) {
            self.rejoin(None);
        }
    }

    fn erase(&mut self, calls: HashSet<CallId>, erasure: &Erasure) {
        if self.is_server() {
            let calls = Vec::from_iter(calls.iter().copied());
            self.emit(Effect::Journal(Change::Erase(calls, erasure.clone())));
        }
        self.emit(Effect::Erased(calls));
    }

    fn apply(&mut self, stored: &Stored) {
        self.picture.apply(stored);
        self.settle(stored);
    }

    fn settle(&mut self, Stored { entry, .. }: &Stored) {
        self.settle_by(&entry.records);
        entry.receipts.iter().for_each(|(stamp, it)| self.outbox.settle(*stamp, it.clone()));
        entry.aliases.iter().for_each(|(own, call)| self.outbox.learn_alias(*own, *call));
        self.outbox.bury(&entry.tombstones);
    }

    fn settle_by(&mut self, records: &[Record]) {
        for Record { event, stamp, .. } in records {
            if let Some(stamp) = stamp {
                self.outbox.settle(*stamp, Ok(event.call()));
            }
            if let Event::Acted { call, act: Act::Close } = event {
                self.outbox.settle_copies_of(*call, &self.picture.desk);
            }
        }
    }
}
