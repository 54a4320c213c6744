//! What goes wrong in a run. Faults overlap freely, and each mends by itself.

use std::time::Duration;

use jiff::SignedDuration;

use super::process::wall;
use super::world::{DESKS, SERVERS, TROUBLE, Without, World};
use crate::desk::Call;
use crate::hall::entry::{Entry, Term};
use crate::hall::tombstone::Tombstone;
use crate::journal::Erasure;

const MOST_FAULTS: usize = 12;
const LONGEST_MILLIS: u64 = 15_000;

impl World {
    pub fn plan_faults(&mut self) {
        for _ in 0..self.random.usize(..=MOST_FAULTS) {
            self.after(0..TROUBLE.as_millis() as u64, Self::fail);
        }
    }

    fn fail(&mut self) {
        let machines = if self.random.f64() < 0.7 { SERVERS } else { DESKS };
        let who = self.random.usize(machines);
        let until = self.time + Duration::from_millis(self.random.u64(1..LONGEST_MILLIS));
        let details = || format!("{who} until {until:?}");
        match self.random.u8(..10) {
            0 | 1 => {
                self.note("crashes", details);
                self.processes[who].crash();
                self.at(until, move |world| world.start(who));
            }
            2 if self.processes[who].frozen_until <= self.time => {
                self.note("freezes", details);
                let process = &mut self.processes[who];
                (process.frozen_until, process.last_halt, process.last_step) =
                    (until, until, self.time);
            }
            3 | 4 => {
                self.note("partitions", details);
                let process = &mut self.processes[who];
                process.cut_off_until = process.cut_off_until.max(until);
            }
            5 if self.is_mirror_dated => {
                let step = SignedDuration::from_millis(self.random.i64(-90_000..90_000));
                self.note("clock steps", || format!("{who} by {step:?}"));
                self.processes[who].clock_error += step;
            }
            6 => self.stop_nats("outages", until, 0),
            7 => {
                let entries = self.random.usize(1..40);
                self.stop_nats("lost tails", until, entries)
            }
            8 => self.stop_nats("lost streams", until, usize::MAX),
            _ => self.purge(),
        }
    }

    fn stop_nats(&mut self, what: &'static str, until: Duration, entries: usize) {
        let lost = self.stream.lose_tail(entries);
        self.note(what, || format!("{lost} entries, until {until:?}"));
        self.ledger.has_lost_entries |= lost > 0;
        self.nats_down_until = until.max(self.nats_down_until + Duration::from_millis(1));
        (0..self.processes.len()).for_each(|who| self.break_connection(who));
    }

    /// As `pejl journal purge` does, on one server or on none that runs.
    pub fn purge(&mut self) {
        let histories = self.stream.histories(self.stream.last() + 1);
        let calls = histories.values().filter_map(|records| Call::from_records(records));
        let is_up = self.time >= self.nats_down_until;
        for call in calls.filter(|call| is_up && call.closed.is_some()) {
            self.note("purged calls", || call.id.to_string());
            let tombstones =
                (self.without != Some(Without::Tombstones)).then(|| Tombstone::of(&call));
            let term = Term(self.random.u64(1..));
            let erasure = Erasure { at: wall(self.time), who: "kim".into() };
            self.publish(Entry::of_purge(Vec::from_iter(tombstones), erasure).in_term(term));
            self.stream.purge(call.id);
            self.ledger.purged(&call);
        }
    }
}
