//! Everything in one run, with its clock and the queue of what is to happen.

use std::collections::BTreeMap;
use std::ops::Range;
use std::time::Duration;

use super::checks::Ledger;
use super::process::Process;
use super::stream::Stream;
use super::traffic::Caller;

pub const SERVERS: Range<usize> = 0..2;
pub const DESKS: Range<usize> = 2..5;
/// Calls come and things fail for this long.
pub const TROUBLE: Duration = Duration::from_secs(45);
/// By then all has been mended, and the hall has had time to settle.
pub const END: Duration = Duration::from_secs(85);
const LAST_ANSWERS: Duration = Duration::from_secs(10);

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
}
