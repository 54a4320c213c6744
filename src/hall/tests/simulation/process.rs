//! One machine: a member while it runs, its clock, its connection and its journal.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::time::Duration;

use jiff::{SignedDuration, Timestamp};

use crate::desk::tests::site;
use crate::desk::{Call, CallId, Desk, Policy, Record, Site};
use crate::hall::member::{Histories, Identity, Member, Now, Standing};
use crate::journal::{Change, Unsettled};

const START: Timestamp = Timestamp::constant(1_797_764_220, 0);

pub struct Process {
    pub name: String,
    pub is_server: bool,
    pub member: Option<Member>,
    /// Counts its starts, so that what was meant for an earlier one is dropped.
    pub life: u32,
    /// Counts its connections in the same way.
    pub connection: u32,
    /// How far it has been sent the stream, once it has joined.
    pub read_to: Option<u64>,
    pub standing: Option<Standing>,
    /// When it last was in the hall.
    pub last_in_hall: Duration,
    /// What its effects have shown.
    pub screen: Desk,
    /// The ids that it has given the callers whose start it heard in this life.
    pub own_ids: BTreeMap<usize, CallId>,
    pub clock_error: SignedDuration,
    pub frozen_until: Duration,
    /// Until then all that it sends is lost, and nothing reaches it.
    pub cut_off_until: Duration,
    /// When it last ran at all.
    pub last_step: Duration,
    /// When it last crashed or froze.
    pub last_halt: Duration,
    pub journal: Journal,
}

#[derive(Default)]
pub struct Journal {
    pub calls: Histories,
    pub unsettled: Unsettled,
    erased: BTreeSet<CallId>,
    /// Written and not yet on the disk, step by step.
    pub unsynced: VecDeque<Vec<Change>>,
}

/// Of the true time.
pub fn wall(time: Duration) -> Timestamp {
    START + time
}

pub fn hall_site() -> Site {
    Site { policy: Policy { repeat: SignedDuration::from_secs(20), ..Policy::default() }, ..site() }
}

impl Process {
    pub fn new(name: String, is_server: bool) -> Self {
        Self {
            name,
            is_server,
            member: None,
            life: 0,
            connection: 0,
            read_to: None,
            standing: None,
            last_in_hall: Duration::ZERO,
            screen: Desk::new(hall_site().into()),
            own_ids: BTreeMap::new(),
            clock_error: SignedDuration::ZERO,
            frozen_until: Duration::ZERO,
            cut_off_until: Duration::ZERO,
            last_step: Duration::ZERO,
            last_halt: Duration::ZERO,
            journal: Journal::default(),
        }
    }

    pub fn now(&self, time: Duration) -> Now {
        Now { wall: wall(time) + self.clock_error, uptime: time }
    }

    pub fn start(&mut self, seed: u64, time: Duration) {
        let is_open = |records: &&Vec<Record>| {
            Call::from_records(records).is_some_and(|call| call.closed.is_none())
        };
        let open = Vec::from_iter(self.journal.calls.values().filter(is_open).flatten().cloned());
        self.screen = Desk::restored(hall_site().into(), &open);
        let identity = match self.is_server {
            true => Identity::Server { site: hall_site().into(), has_standby: true },
            false => Identity::Desk(self.name.clone()),
        };
        let stored = (self.screen.clone(), self.journal.unsettled.clone());
        let retention = Duration::from_hours(48);
        self.member = Some(Member::new(identity, retention, stored, seed, self.now(time)));
        (self.last_step, self.last_halt) = (time, time);
    }

    pub fn crash(&mut self) {
        (self.member, self.read_to, self.standing) = (None, None, None);
        (self.life, self.connection) = (self.life + 1, self.connection + 1);
        self.frozen_until = Duration::ZERO;
        self.own_ids.clear();
        self.journal.unsynced.clear();
    }

    pub fn is_alone(&self) -> bool {
        matches!(self.standing, Some(Standing::CutOff(_)))
    }
}

impl Journal {
    pub fn apply(&mut self, change: Change) {
        match change {
            Change::Append(record) if self.erased.contains(&record.event.call().unwrap()) => {}
            Change::Append(record) => {
                let records = self.calls.entry(record.event.call().unwrap()).or_default();
                if !records.contains(&record) {
                    records.push(record);
                }
            }
            Change::Retract(retracted) => {
                let records = self.calls.entry(retracted[0].event.call().unwrap()).or_default();
                records.retain(|record| !retracted.contains(record));
                self.calls.retain(|_, records| !records.is_empty());
            }
            Change::Keep(heard) => self.unsettled.heard.push(*heard),
            Change::Settle(stamp) => self.unsettled.heard.retain(|heard| heard.stamp != stamp),
            Change::Alias(own, call) => self.unsettled.aliases.push((own, call)),
            Change::Shown(..) => {}
            Change::Erase(calls, _) => {
                self.calls.retain(|call, _| !calls.contains(call));
                self.erased.extend(calls);
            }
        }
    }
}
