//! A member that is cut off decides for itself, so that no caller waits for the hall. Its records
//! are provisional: the hall decides anew on the same inputs.

use std::collections::BTreeSet;
use std::sync::Arc;

use jiff::Timestamp;

use super::Histories;
use super::names::Names;
use crate::desk::{Actor, CallId, Command, Desk, Heard, Record, Site};
use crate::engine::Decision;
use crate::journal::Change;

pub struct Alone {
    pub desk: Desk,
    pub names: Names,
    /// The calls that it positions. Without any such list, it positions all.
    own_calls: Option<BTreeSet<CallId>>,
    provisional: Histories,
}

impl Alone {
    pub fn new(desk: Desk, names: Names, own_calls: Option<BTreeSet<CallId>>) -> Self {
        Self { desk, names, own_calls, provisional: Histories::new() }
    }

    pub fn take_in(&mut self, heard: &Heard, now: Timestamp) -> (Decision, Vec<Record>) {
        match self.desk.take_in(&self.names.translate(&self.desk, heard), now) {
            Ok(outcome) => {
                self.names.note(heard, outcome.call);
                self.own_calls.iter_mut().for_each(|own| own.extend(outcome.call));
                (Ok(outcome.call), self.noted(outcome.records))
            }
            Err(refusal) => (Err(refusal), Vec::new()),
        }
    }

    pub fn handle(&mut self, by: &Actor, command: Command, now: Timestamp) -> Vec<Record> {
        let outcome = self.desk.handle(by, command, now).unwrap_or_default();
        self.noted(outcome.records)
    }

    /// Writes off the requests that were out.
    pub fn resume(&mut self, now: Timestamp) -> Vec<Record> {
        let records = self.desk.resume(now);
        self.noted(records)
    }

    /// One that positions only some calls leaves the retries to the hall.
    pub fn reconfigure(&mut self, site: Arc<Site>, now: Timestamp) -> Vec<Record> {
        if self.own_calls.is_some() {
            self.desk.adopt(Site::clone(&site), self.desk.health().clone());
            return Vec::new();
        }
        let records = self.desk.reconfigure(site, now);
        self.noted(records)
    }

    pub fn tick(&mut self, now: Timestamp) -> Vec<Record> {
        let records = match &self.own_calls {
            None => self.desk.tick(now),
            Some(own) => {
                let open = self.desk.open_calls().map(|call| call.id);
                let calls: Vec<CallId> = open.filter(|call| own.contains(call)).collect();
                calls.into_iter().flat_map(|call| self.desk.tick_call(call, now)).collect()
            }
        };
        self.noted(records)
    }

    /// A journal as it is without the provisional records.
    pub fn leave_out_of(&self, journal: &mut Histories) {
        for (call, provisional) in &self.provisional {
            journal.entry(*call).or_default().retain(|record| !provisional.contains(record));
        }
    }

    pub fn retract(self) -> impl Iterator<Item = Change> {
        self.provisional.into_values().map(Change::Retract)
    }

    fn noted(&mut self, records: Vec<Record>) -> Vec<Record> {
        for record in &records {
            if let Some(call) = record.event.call() {
                self.provisional.entry(call).or_default().push(record.clone());
            }
        }
        records
    }
}
