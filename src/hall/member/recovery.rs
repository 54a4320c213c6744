//! Compares a server's journal with the stream. The journal becomes a copy of the stream, and what
//! only the journal had is handed in again.

use std::cell::LazyCell;

use jiff::Timestamp;

use super::{Histories, Joined};
use crate::desk::{Act, Actor, Call, Event, Heard, Record, retell};
use crate::hall::tombstone::Tombstone;
use crate::journal::Change;

#[derive(Default)]
pub struct Recovery {
    pub lost: Vec<Heard>,
    pub to_bury: Vec<Tombstone>,
    pub changes: Vec<Change>,
}

impl Recovery {
    /// No call that began before `oldest` is handed in.
    pub fn of(joined: &Joined, oldest: Timestamp, now: Timestamp) -> Self {
        let mut stream = joined.histories.clone();
        for record in joined.entries.iter().flat_map(|stored| &stored.entry.records) {
            if let Some(call) = record.event.call() {
                stream.entry(call).or_default().push(record.clone());
            }
        }
        stream.retain(|_, records| !records.is_empty());
        // It may be there under the id that another server gave it.
        let calls = LazyCell::new(|| {
            Vec::from_iter(stream.values().filter_map(|it| Call::from_records(it)))
        });
        let has_copy = |call: &Call| {
            let tombstone = Tombstone::of(call);
            calls.iter().any(|other| tombstone.is_of_call(other))
        };

        let (mut recovery, unread) = (Self::default(), Histories::new());
        let journal = joined.journal.as_ref().unwrap_or(&unread);
        for (id, ours) in journal {
            let Some(call) = Call::from_records(ours) else { continue };
            // A new hall begins with the open calls of a journal that it has not written itself.
            let is_inherited = joined.last_sequence == 0 && ours[0].stamp.is_none();
            let has_aged_out = call.arrived < oldest && !is_inherited
                || ours.iter().all(|record| Some(record.at) < joined.aged_out);
            match stream.get(id) {
                Some(theirs) if is_whole(theirs) => recovery.reconcile(ours, theirs),
                // Its beginning has aged out.
                Some(theirs) => recovery.append(theirs),
                None if has_aged_out => {}
                None if joined.tombstones().any(|it| it.is_of_call(&call)) => {
                    recovery.append(closing(&call, now).as_slice())
                }
                // An operator is done with it, and it may have been erased.
                None if call.closed.is_some() && !has_copy(&call) => {
                    recovery.to_bury.push(Tombstone::of(&call))
                }
                None => recovery.reconcile(ours, &[]),
            }
        }
        let is_new = |id| journal.get(id).is_none_or(Vec::is_empty);
        stream.iter().filter(|(id, _)| is_new(*id)).for_each(|(_, it)| recovery.append(it));
        recovery.erase_purged(joined, &stream);
        recovery
    }

    /// The server may have been away for a purge, and may know a call under an id of its own.
    fn erase_purged(&mut self, joined: &Joined, stream: &Histories) {
        let only_ours = joined.journal.iter().flatten().filter(|(id, _)| !stream.contains_key(id));
        let only_ours = Vec::from_iter(only_ours.filter_map(|(_, it)| Call::from_records(it)));
        for entry in &joined.burials {
            let Some(erasure) = entry.purge.clone() else { continue };
            let is_copy = |call: &&Call| entry.tombstones.iter().any(|it| it.is_of_call(call));
            let copies = only_ours.iter().filter(is_copy).map(|call| call.id);
            let calls = entry.buried().into_iter().chain(copies).collect();
            self.changes.push(Change::Erase(calls, erasure));
        }
    }

    fn reconcile(&mut self, ours: &[Record], theirs: &[Record]) {
        let is_same = |(a, b): &(&Record, &Record)| a == b || a.slimmed() == b.slimmed();
        let shared = ours.iter().zip(theirs).take_while(is_same).count();
        if shared < ours.len() {
            self.lost.extend(retell(ours, theirs));
            self.changes.push(Change::Retract(ours[shared..].into()));
        }
        self.append(&theirs[shared..]);
    }

    fn append(&mut self, records: &[Record]) {
        self.changes.extend(records.iter().cloned().map(Change::Append));
    }
}

/// For a call that has been erased from the stream before this server saw it closed. Left open in
/// the journal, it could never be erased from there.
pub fn closing(call: &Call, at: Timestamp) -> Option<Record> {
    let event = Event::Acted { call: call.id, act: Act::Close };
    call.closed.is_none().then_some(Record { at, by: Actor::Pejl, event, stamp: None })
}

fn is_whole(records: &[Record]) -> bool {
    records.first().is_some_and(|first| matches!(first.event, Event::Arrived { .. }))
}
