//! The simulation's clock and queue, and the members' effects as NATS and the disks carry them out.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use super::checks::Ledger;
use super::process::Process;
use super::stream::Stream;
use super::traffic::Caller;
use crate::desk::{Actor, CallId, Command, Stamp};
use crate::hall::entry::{Entry, Position};
use crate::hall::member::{AppendError, Effect, Input, Message};
use crate::journal::Change;

pub const SERVERS: Range<usize> = 0..2;
pub const DESKS: Range<usize> = 2..5;
/// Calls come and things fail for this long.
pub const TROUBLE: Duration = Duration::from_secs(45);
/// By then all has been mended, and the hall has had time to settle.
const END: Duration = Duration::from_secs(85);
const LAST_ANSWERS: Duration = Duration::from_secs(10);
const TICK: Range<u64> = 200..300;
const LATENCY: Range<u64> = 0..20;
const TIMEOUT: Range<u64> = 2_000..2_001;

/// How often each thing has happened.
pub type Tally = BTreeMap<&'static str, usize>;

/// A part of the design that a run can do without.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Without {
    /// What is heard lives only in memory.
    KeptInputs,
    /// The journal is not compared with the stream.
    Recovery,
    /// A mirrored call has no identity but that of who heard it.
    Sightings,
    Tombstones,
    /// A fix is named only by its number.
    NamedFixes,
    /// Any append succeeds.
    ConditionalAppends,
}

type Task = Box<dyn FnOnce(&mut World)>;

pub struct World {
    pub time: Duration,
    pub random: fastrand::Rng,
    pub without: Option<Without>,
    pub processes: Vec<Process>,
    pub stream: Stream,
    pub nats_down_until: Duration,
    /// The chance that a message, an append or its acknowledgement is lost.
    pub loss: f64,
    pub callers: Vec<Caller>,
    /// Without the mirror's times, servers must agree on the time.
    pub is_mirror_dated: bool,
    pub ledger: Ledger,
    pub tally: Tally,
    is_traced: bool,
    /// By time, and then in the order that they were added.
    queue: BTreeMap<(Duration, u64), Task>,
    tasks: u64,
}

impl World {
    pub fn new(seed: u64, without: Option<Without>) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        let servers = SERVERS.map(|who| Process::new(format!("server {who}"), true));
        let desks = DESKS.map(|who| Process::new(format!("desk {who}"), false));
        Self {
            time: Duration::ZERO,
            without,
            processes: servers.chain(desks).collect(),
            stream: Stream::default(),
            nats_down_until: Duration::ZERO,
            loss: [0.0, 0.0, 0.01, 0.1][random.usize(..4)],
            callers: Vec::new(),
            is_mirror_dated: random.f64() < 0.75,
            ledger: Ledger::default(),
            tally: Tally::new(),
            is_traced: std::env::var_os("TRACE").is_some(),
            queue: BTreeMap::new(),
            tasks: 0,
            random,
        }
    }

    /// Runs what has been planned, and all that follows from it. At the end the clocks stop ticking.
    pub fn play(&mut self) {
        while let Some(((time, _), task)) =
            self.queue.pop_first().filter(|_| self.time < END + LAST_ANSWERS)
        {
            self.time = time;
            task(self);
        }
    }

    pub fn note(&mut self, what: &'static str, details: impl FnOnce() -> String) {
        *self.tally.entry(what).or_default() += 1;
        self.trace(|| format!("{what} {}", details()));
    }

    pub fn trace(&self, line: impl FnOnce() -> String) {
        if self.is_traced {
            println!("{:>10.6} {}", self.time.as_secs_f64(), line());
        }
    }

    pub fn after(&mut self, millis: Range<u64>, task: impl FnOnce(&mut Self) + 'static) {
        let wait = Duration::from_micros(self.random.u64(millis.start * 1_000..millis.end * 1_000));
        self.at(self.time + wait, task);
    }

    pub fn at(&mut self, time: Duration, task: impl FnOnce(&mut Self) + 'static) {
        self.tasks += 1;
        self.queue.insert((time, self.tasks), Box::new(task));
    }

    /// As soon as the process runs, unless it has crashed by then.
    pub fn within(&mut self, who: usize, task: impl FnOnce(&mut Self) + 'static) {
        let Process { life, frozen_until, ref member, .. } = self.processes[who];
        if member.is_some() && frozen_until <= self.time {
            task(self);
        } else if member.is_some() {
            self.at(frozen_until, move |world| {
                if world.processes[who].life == life {
                    world.within(who, task);
                }
            });
        }
    }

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

    pub fn start(&mut self, who: usize) {
        if self.processes[who].member.is_none() {
            self.processes[who].start(self.random.u64(..), self.time);
            self.tick(who, self.processes[who].life);
        }
    }

    fn tick(&mut self, who: usize, life: u32) {
        if self.processes[who].life == life && self.time < END {
            self.handle(who, Input::Tick);
            self.after(TICK, move |world| world.within(who, move |world| world.tick(who, life)));
        }
    }

    pub fn handle(&mut self, who: usize, input: Input) {
        let process = &mut self.processes[who];
        let now = process.now(self.time);
        process.member.as_mut().unwrap().handle(input, now);
        self.carry_out(who);
    }

    pub fn hear(&mut self, who: usize, by: &Actor, command: Command) -> (Stamp, Option<CallId>) {
        let process = &mut self.processes[who];
        let now = process.now(self.time);
        let heard = process.member.as_mut().unwrap().hear(by, command, now);
        self.carry_out(who);
        heard
    }

    fn carry_out(&mut self, who: usize) {
        let mut changes = Vec::new();
        for effect in self.processes[who].member.as_mut().unwrap().effects() {
            match effect {
                Effect::Join(from) => self.connect(who, from),
                Effect::Append(entry, after) => self.append(who, entry, after),
                Effect::Send(message) => self.send(who, message),
                Effect::AskFirstRelease(_) => unreachable!("every server is of this release"),
                Effect::Journal(Change::Keep(_)) if self.without == Some(Without::KeptInputs) => {}
                Effect::Journal(change) => changes.push(change),
                Effect::Request(record) => self.ask_network(who, &record),
                Effect::Show(record) => self.processes[who].screen.apply(&record),
                Effect::Replace(desk) => self.processes[who].screen = *desk,
                Effect::Decided(stamp, decision) => {
                    self.trace(|| format!("{who}: {stamp:?} is {decision:?}"));
                    self.ledger.decided(stamp, decision);
                }
                Effect::Standing(standing) => {
                    self.trace(|| format!("{who}: {standing:?}"));
                    let process = &mut self.processes[who];
                    if !process.is_alone() {
                        process.last_in_hall = self.time;
                    }
                    process.standing = Some(standing);
                }
            }
        }
        if self.processes[who].is_server && !changes.is_empty() {
            self.processes[who].journal.unsynced.push_back(changes);
            self.after(0..40, move |world| world.within(who, move |world| world.sync(who)));
        }
    }

    fn sync(&mut self, who: usize) {
        let journal = &mut self.processes[who].journal;
        for change in journal.unsynced.pop_front().into_iter().flatten() {
            self.ledger.stored(&change);
            journal.apply(change);
        }
    }

    pub fn sync_all(&mut self, who: usize) {
        (0..self.processes[who].journal.unsynced.len()).for_each(|_| self.sync(who));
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

    fn connect(&mut self, who: usize, from: Option<Position>) {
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
    fn append(&mut self, who: usize, entry: Arc<Entry>, after: Position) {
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

    fn send(&mut self, from: usize, mut message: Message) {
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
