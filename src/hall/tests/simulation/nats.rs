//! NATS as a member meets it: slow, lossy, and sometimes out of reach.

use std::ops::Range;
use std::sync::Arc;

use super::process::Process;
use super::world::{SERVERS, TROUBLE, Without, World};
use crate::hall::entry::{Entry, Position};
use crate::hall::member::{AppendError, Input, Message};

const LATENCY: Range<u64> = 0..20;
const TIMEOUT: Range<u64> = 2_000..2_001;

impl World {
    /// Later within the process, unless it has given up its connection by then.
    fn on_connection(
        &mut self,
        who: usize,
        millis: Range<u64>,
        task: impl FnOnce(&mut Self) + 'static,
    ) {
        let connection = self.processes[who].connection;
        self.after(millis, move |world| {
            world.within(who, move |world| {
                if world.processes[who].connection == connection {
                    task(world);
                }
            })
        });
    }

    fn reaches_nats(&self, who: usize) -> bool {
        self.time >= self.nats_down_until.max(self.processes[who].cut_off_until)
    }

    fn is_lost(&mut self) -> bool {
        self.time < TROUBLE && self.random.f64() < self.loss
    }

    /// The member finds out in a moment.
    pub fn break_connection(&mut self, who: usize) {
        if self.processes[who].read_to.take().is_some() {
            self.on_connection(who, 0..200, move |world| world.handle(who, Input::Disconnected));
        }
    }

    pub fn connect(&mut self, who: usize, from: Option<Position>) {
        let process = &mut self.processes[who];
        (process.connection, process.read_to) = (process.connection + 1, None);
        self.on_connection(who, 0..300, move |world| world.try_to_join(who, from));
    }

    fn try_to_join(&mut self, who: usize, from: Option<Position>) {
        if !self.reaches_nats(who) {
            let wait = if self.time < self.nats_down_until { 200..300 } else { TIMEOUT };
            return self.on_connection(who, wait, move |world| {
                world.handle(who, Input::Unreachable("no answer".into()));
                world.try_to_join(who, from);
            });
        }
        let read = match from.filter(|from| self.stream.has(*from)) {
            Some(from) => Input::Resumed(self.stream.after(from.sequence)),
            None => {
                self.sync_all(who);
                let Process { is_server, ref journal, .. } = self.processes[who];
                let mut joined = self.stream.read_afresh(is_server);
                joined.unsettled = journal.unsettled.clone();
                if self.without != Some(Without::Recovery) {
                    joined.journal = Some(journal.calls.clone());
                }
                Input::Joined(joined.into())
            }
        };
        self.trace(|| format!("{who}: joins, afresh: {}", matches!(read, Input::Joined(_))));
        let (read_to, outage) = (self.stream.last(), self.nats_down_until);
        self.on_connection(who, 0..200, move |world| {
            world.processes[who].read_to = Some(read_to);
            if world.nats_down_until != outage {
                world.break_connection(who);
            }
            world.handle(who, read);
            world.deliver(who);
        });
    }

    /// Whether what is sent on this connection gets to NATS, or from it.
    fn is_through(&self, who: usize) -> bool {
        self.reaches_nats(who) && self.processes[who].read_to.is_some()
    }

    fn deliver(&mut self, who: usize) {
        let Some(read_to) = self.processes[who].read_to.filter(|_| self.is_through(who)) else {
            return;
        };
        let connection = self.processes[who].connection;
        self.processes[who].read_to = Some(self.stream.last());
        for stored in self.stream.after(read_to) {
            if self.processes[who].connection == connection {
                self.handle(who, Input::Entry(stored.into()));
            }
        }
    }

    pub fn publish(&mut self, entry: Entry) -> u64 {
        self.trace(|| {
            let written = String::from_utf8(entry.write()).unwrap();
            format!("entry {}: {written}", self.stream.last() + 1)
        });
        let sequence = self.stream.push(entry);
        for who in 0..self.processes.len() {
            self.on_connection(who, LATENCY, move |world| world.deliver(who));
        }
        sequence
    }

    /// An append that has been sent may land after its sender has crashed or given up.
    pub fn append(&mut self, who: usize, entry: Arc<Entry>, after: Position) {
        let (is_sent, outage) = (self.is_through(who), self.nats_down_until);
        let (connection, is_slow) = (self.processes[who].connection, self.is_lost());
        let answer = move |world: &mut Self, millis, outcome| {
            if world.processes[who].connection == connection {
                world
                    .on_connection(who, millis, move |it| it.handle(who, Input::Appended(outcome)));
            }
        };
        let timed_out = || Err(AppendError::Unconfirmed("timed out".into()));
        if is_slow {
            answer(self, TIMEOUT, timed_out());
        }
        self.after(if is_slow { 1_900..4_000 } else { LATENCY }, move |world| {
            let is_taken = world.stream.takes(&entry, after)
                || world.without == Some(Without::ConditionalAppends);
            let outcome = if !is_sent || world.nats_down_until != outage {
                timed_out()
            } else if !is_taken {
                Err(AppendError::Conflict)
            } else if world.is_lost() {
                world.note("entries cut short", String::new);
                world.publish(Entry::empty().in_term(entry.term));
                timed_out()
            } else {
                world.ledger.check_entry(&world.stream, &entry);
                let sequence = world.publish(Entry::clone(&entry));
                if is_slow || world.is_lost() || !world.is_through(who) {
                    world.note("lost acknowledgements", String::new);
                    timed_out()
                } else {
                    Ok(sequence)
                }
            };
            let is_late = matches!(outcome, Err(AppendError::Unconfirmed(_)));
            if !is_slow {
                answer(world, if is_late { TIMEOUT } else { LATENCY }, outcome);
            }
        });
    }

    pub fn send(&mut self, from: usize, mut message: Message) {
        if let (Message::HandIn(batch), Some(Without::NamedFixes)) = (&mut message, self.without) {
            batch.inputs.iter_mut().for_each(|heard| heard.fixes.clear());
        }
        for to in SERVERS {
            if self.is_through(from) && self.is_through(to) && !self.is_lost() {
                let (message, latency) =
                    (message.clone(), if self.is_lost() { 0..3_000 } else { LATENCY });
                self.on_connection(to, latency, move |it| it.handle(to, Input::Message(message)));
            }
        }
    }
}
