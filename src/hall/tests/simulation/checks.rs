//! The promise, as checks: on each entry, and on what every member ends up with.

use std::collections::{BTreeMap, BTreeSet};

use super::process::{Process, hall_site};
use super::stream::Stream;
use crate::desk::{Act, Call, CallId, Desk, Event, ReceivedFix, Record, Stamp, Trigger};
use crate::engine::Decision;
use crate::hall::entry::Entry;
use crate::hall::member::Standing;
use crate::journal::Change;

/// A run holds five repeats, and each fault may cost each server a request.
const TOO_OFTEN: u32 = 30;

/// What an input says of a caller, who is known by a number.
#[derive(Debug, Clone, PartialEq)]
pub enum Fact {
    Call(usize),
    Release(usize),
    /// By the id that a post was answered with.
    Delete(usize, CallId),
    /// With its radius.
    Fix(usize, u32),
    Note(usize, String),
    Close(usize),
    Other,
}

/// What has been heard and promised, kept apart from what the hall makes of it.
#[derive(Default)]
pub struct Ledger {
    facts: BTreeMap<Stamp, Fact>,
    /// Those that have reached a server's disk, which is when a post is answered.
    promised: BTreeSet<Stamp>,
    decisions: BTreeMap<Stamp, Decision>,
    purged: BTreeSet<usize>,
    choices: BTreeSet<(usize, u32)>,
    /// How often each call has been asked about without a key.
    asked: BTreeMap<usize, u32>,
    asked_first_by_leader: BTreeSet<usize>,
    pub has_lost_entries: bool,
    faults: Vec<String>,
}

pub fn caller_of(call: &Call) -> Option<usize> {
    call.setup.gt.as_ref()?.digits()[6..].parse().ok()
}

fn radius(fix: &ReceivedFix) -> u32 {
    fix.reach_m.unwrap().round() as u32
}

fn desk_of(stream: &Stream) -> Desk {
    let mut desk = Desk::new(hall_site().into());
    for entry in stream.after(0).into_iter().map(|stored| stored.entry) {
        entry.records.iter().for_each(|record| desk.apply(record));
        entry.snapshot.into_iter().for_each(|it| desk.adopt(it.site, it.health));
    }
    desk
}

impl Ledger {
    pub fn heard(&mut self, stamp: Stamp, fact: Fact) {
        self.facts.insert(stamp, fact);
    }

    pub fn promised(&mut self, stamp: Stamp) {
        self.promised.insert(stamp);
    }

    pub fn stored(&mut self, change: &Change) {
        match change {
            Change::Keep(heard) => self.promised(heard.stamp),
            Change::Append(record) => self.promised.extend(record.stamp),
            _ => {}
        }
    }

    pub fn decided(&mut self, stamp: Stamp, decision: Decision) {
        self.decisions.entry(stamp).or_insert(decision);
    }

    /// The id that a post of this call was answered with.
    pub fn id_given_to(&self, n: usize) -> Option<CallId> {
        let mut posts = self.promised_facts().filter(|(_, fact)| **fact == Fact::Call(n));
        posts.find_map(|(stamp, _)| self.decisions.get(stamp)?.clone().ok()?)
    }

    fn promised_facts(&self) -> impl Iterator<Item = (&Stamp, &Fact)> {
        self.facts.iter().filter(|(stamp, _)| self.promised.contains(stamp))
    }

    pub fn purged(&mut self, call: &Call) {
        self.purged.extend(caller_of(call));
    }

    pub fn chosen(&mut self, n: usize, fix: &ReceivedFix) {
        self.choices.insert((n, radius(fix)));
    }

    fn demand(&mut self, holds: bool, fault: impl FnOnce() -> String) {
        self.faults.extend((!holds).then(fault));
    }

    pub fn asked(&mut self, n: usize, trigger: Trigger, is_by_leader: bool) {
        let times = self.asked.entry(n).or_default();
        *times += u32::from(trigger != Trigger::Operator);
        let is_sparing = *times != TOO_OFTEN;
        self.demand(is_sparing, || format!("call {n} is asked about over and over"));
        if is_by_leader && trigger == Trigger::Arrival {
            let is_first = self.asked_first_by_leader.insert(n) || self.has_lost_entries;
            self.demand(is_first, || format!("the hall has asked twice about call {n}"));
        }
    }

    pub fn check_positioned(&mut self, n: usize, screen: &Desk) {
        let is_open =
            screen.open_calls().any(|call| caller_of(call) == Some(n) && call.best().is_none());
        let holds = !is_open || self.asked.contains_key(&n);
        self.demand(holds, || format!("a cut-off server has not positioned call {n}"));
    }

    /// Before it is appended.
    pub fn check_entry(&mut self, stream: &Stream, entry: &Entry) {
        let is_take = |record: &Record| matches!(record.event, Event::Acted { act: Act::Take, .. });
        if !entry.records.iter().any(is_take) {
            return;
        }
        let mut desk = desk_of(stream);
        for record in &entry.records {
            let call = record.event.call().and_then(|id| desk.call(id)).filter(|_| is_take(record));
            let holder = call.and_then(|call| desk.other_holder(call, record.by.desk()));
            self.demand(holder.is_none(), || format!("a call was taken from {holder:?}"));
            desk.apply(record);
        }
    }

    /// Gives every fault.
    pub fn check_end(&mut self, stream: &Stream, processes: &[Process]) -> Result<(), String> {
        let hall = desk_of(stream);
        let calls = Vec::from_iter(hall.open_calls().chain(hall.closed_calls()));
        self.check_once(&calls);
        self.check_promises(&calls);
        processes.iter().for_each(|process| self.check_agreement(process, &hall, stream));
        let leaders = processes.iter().filter(|it| it.standing == Some(Standing::Leading)).count();
        self.demand(leaders == 1, || format!("{leaders} servers lead"));
        if self.faults.is_empty() { Ok(()) } else { Err(self.faults.join("; ")) }
    }

    fn check_once(&mut self, calls: &[&Call]) {
        let (mut callers, mut fixes, mut notes) =
            (BTreeSet::new(), BTreeSet::new(), BTreeSet::new());
        for call in calls {
            for fix in call.fixes.iter().map(radius) {
                self.demand(fixes.insert(fix), || format!("fix {fix} is there twice"));
                let is_its = |fact: &Fact| matches!(fact, Fact::Fix(n, it) if *it == fix && caller_of(call).is_none_or(|own| own == *n));
                self.demand(self.facts.values().any(is_its), || {
                    format!("fix {fix} is on another call")
                });
            }
            for note in &call.notes {
                self.demand(notes.insert(&note.text), || format!("{} is there twice", note.text));
            }
            let Some(n) = caller_of(call) else { continue };
            self.demand(callers.insert(n), || format!("call {n} is there twice"));
            self.demand(!self.purged.contains(&n), || format!("call {n} has come back"));
            if let Some(fix) = call.chosen.map(|id| call.fix(id).map_or(0, radius)) {
                let holds = self.choices.contains(&(n, fix));
                self.demand(holds, || format!("call {n} shows fix {fix}, which no desk chose"));
            }
            let is_waiting = call.closed.is_none() && call.best().is_none();
            self.demand(!is_waiting, || format!("call {n} has no position"));
        }
    }

    /// A call that an operator has closed stays in the journals, and need not be in the stream.
    fn check_promises(&mut self, calls: &[&Call]) {
        let call_of = |n: &usize| calls.iter().find(|call| caller_of(call) == Some(*n));
        let is_done = |n: &usize| {
            self.purged.contains(n) || self.promised_facts().any(|(_, it)| *it == Fact::Close(*n))
        };
        let is_kept = |stamp: &Stamp, fact: &Fact| match fact {
            Fact::Call(n) => call_of(n).is_some() || is_done(n),
            Fact::Release(n) => call_of(n).is_none_or(|call| call.has_ended()),
            // The id that one server gave a copy may mean nothing to the other, which then says so.
            Fact::Delete(n, id) => call_of(n).is_none_or(|call| {
                let is_refused = !self.decisions.get(stamp).is_some_and(Result::is_ok);
                call.has_ended() || is_refused && call.id != *id
            }),
            Fact::Fix(n, fix) => {
                call_of(n).is_none()
                    || calls.iter().flat_map(|it| &it.fixes).any(|it| radius(it) == *fix)
            }
            Fact::Note(n, text) => {
                call_of(n).is_none_or(|it| it.notes.iter().any(|it| it.text == *text))
            }
            Fact::Close(n) => call_of(n).is_none_or(|call| call.closed.is_some()),
            Fact::Other => true,
        };
        let missing = self.promised_facts().filter(|(stamp, fact)| !is_kept(stamp, fact));
        let missing = Vec::from_iter(
            missing.map(|(stamp, fact)| format!("{fact:?} of {stamp:?} is missing")),
        );
        self.faults.extend(missing);
    }

    fn check_agreement(&mut self, process: &Process, hall: &Desk, stream: &Stream) {
        let picture = |desk: &Desk| {
            let in_brief = |call: &Call| {
                let fixes = Vec::from_iter(call.fixes.iter().map(|fix| (fix.id, radius(fix))));
                (call.id, call.taken_by.clone(), call.hung_up, call.chosen, call.notes.len(), fixes)
            };
            (Vec::from_iter(desk.open_calls().map(in_brief)), desk.health().desks().to_vec())
        };
        let name = &process.name;
        self.demand(picture(&process.screen) == picture(hall), || format!("{name} disagrees"));
        self.demand(!process.is_alone(), || format!("{name} is still cut off"));
        let standby = process.screen.health().feeds().find(|(feed, _)| *feed == "standby");
        self.demand(standby.is_some_and(|(_, it)| it.is_ok()), || {
            format!("{name} sees no standby")
        });
        for call in process.journal.calls.values().filter_map(|it| Call::from_records(it)) {
            let is_purged = caller_of(&call).is_some_and(|n| self.purged.contains(&n));
            let holds = !is_purged || self.has_lost_entries;
            self.demand(holds, || format!("the journal of {name} has the purged {:?}", call.id));
        }
        for (call, records) in stream.histories(stream.last() + 1) {
            let holds = !process.is_server || process.journal.calls.get(&call) == Some(&records);
            self.demand(holds, || format!("the journal of {name} differs on {call:?}"));
        }
    }
}
