//! One message in the hall's stream. Every later version must be able to read it.

use std::collections::HashSet;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize};
use serde_json::Value;

use super::tombstone::Tombstone;
use crate::desk::{CallId, Desk, Health, Record, Site, Stamp};
use crate::engine::Decision;
use crate::journal::Erasure;

/// Raised only by a change that an older desk would misread. A new kind of event is no such change.
const VERSION: u32 = 1;

/// One server's unbroken time as the leader.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Term(pub u64);

impl Term {
    /// The first release names no term, and takes nothing that is handed in.
    pub const FIRST_RELEASE: Self = Self(0);
}

/// A place in the stream. A sequence number is used again after the stream has lost its tail, but
/// never with the same term. So two streams that share a position share all that is before it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Position {
    pub sequence: u64,
    pub term: Term,
}

/// With nothing in it, it only shows that the leader is alive.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Entry {
    version: u32,
    #[serde(default)]
    pub term: Term,
    /// The term of the entry before.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub follows: Option<Term>,
    /// About one call at most. An input's records are never split between entries.
    #[serde(default, deserialize_with = "each_known", skip_serializing_if = "Vec::is_empty")]
    pub records: Vec<Record>,
    /// For inputs that made no record.
    #[serde(default, deserialize_with = "each_known", skip_serializing_if = "Vec::is_empty")]
    pub receipts: Vec<(Stamp, Decision)>,
    /// The id that a post may have been answered with, and the one that its call has instead.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub aliases: Vec<(CallId, CallId)>,
    #[serde(default, deserialize_with = "each_known", skip_serializing_if = "Vec::is_empty")]
    pub tombstones: Vec<Tombstone>,
    /// With one, the tombstones are of a purge, and every server erases those calls from its journal.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub purge: Option<Erasure>,
    #[serde(rename = "roll", default, skip_serializing_if = "Option::is_none")]
    pub snapshot: Option<Snapshot>,
}

/// What a desk that joins needs, so as to read nothing before it but the open calls.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Snapshot {
    pub site: Site,
    #[serde(default, deserialize_with = "known_or_default")]
    pub health: Health,
    /// Always false, since the mark belongs to a call. The first release requires the field.
    pub is_exercise: bool,
    pub open: Vec<CallId>,
}

impl Snapshot {
    pub fn of(desk: &Desk) -> Self {
        Self {
            site: desk.site().clone(),
            health: desk.health().clone(),
            is_exercise: false,
            open: desk.open_calls().map(|call| call.id).collect(),
        }
    }
}

impl Entry {
    pub fn empty() -> Self {
        Self { version: VERSION, ..Self::default() }
    }

    pub fn of(records: Vec<Record>) -> Self {
        Self { records, ..Self::empty() }
    }

    pub fn of_snapshot(snapshot: Snapshot) -> Self {
        Self { snapshot: Some(snapshot), ..Self::empty() }
    }

    pub fn of_tombstones(tombstones: Vec<Tombstone>) -> Self {
        Self { tombstones, ..Self::empty() }
    }

    pub fn of_purge(tombstones: Vec<Tombstone>, purge: Erasure) -> Self {
        Self { purge: Some(purge), ..Self::of_tombstones(tombstones) }
    }

    pub fn in_term(self, term: Term) -> Self {
        Self { term, ..self }
    }

    pub fn call(&self) -> Option<CallId> {
        self.records.iter().find_map(|record| record.event.call())
    }

    /// The calls that it has tombstones of.
    pub fn buried(&self) -> HashSet<CallId> {
        self.tombstones.iter().map(|tombstone| tombstone.call).collect()
    }

    /// What cannot be read is passed over.
    pub fn read(bytes: &[u8]) -> Self {
        let entry: Self = serde_json::from_slice(bytes).unwrap_or_default();
        if entry.is_too_new() { Self { version: entry.version, ..Self::default() } } else { entry }
    }

    pub fn is_too_new(&self) -> bool {
        self.version > VERSION
    }

    pub fn write(&self) -> Vec<u8> {
        serde_json::to_vec(self).unwrap_or_default()
    }
}

/// One of a later version's kind costs only itself.
pub fn each_known<'de, D: Deserializer<'de>, T: DeserializeOwned>(
    from: D,
) -> Result<Vec<T>, D::Error> {
    Ok(Vec::<Value>::deserialize(from)?
        .into_iter()
        .filter_map(|one| serde_json::from_value(one).ok())
        .collect())
}

fn known_or_default<'de, D: Deserializer<'de>>(from: D) -> Result<Health, D::Error> {
    Ok(serde_json::from_value(Value::deserialize(from)?).unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::desk::tests::{NUMBER, TELIA, TestDesk};

    #[test]
    fn a_kind_that_is_not_known_costs_only_its_own_record() {
        let mut desk = TestDesk::new();
        desk.ring(NUMBER, TELIA);
        let written = String::from_utf8(Entry::of(desk.records.clone()).write()).unwrap();
        assert_eq!(Entry::read(written.as_bytes()).records, desk.records);
        let later = written.replace(r#""kind":"asked""#, r#""kind":"filmed""#);
        assert_eq!(Entry::read(later.as_bytes()).records, desk.records[..1]);
        let newer = Entry::read(written.replace(r#""version":1"#, r#""version":2"#).as_bytes());
        assert!(newer.is_too_new() && newer.records.is_empty());
    }

    #[test]
    fn every_entry_of_format_1_is_read_whole() {
        let first = include_str!("../../tests/fixtures/hall-1.jsonl");
        let with_terms = include_str!("../../tests/fixtures/hall-1-terms.jsonl");
        assert!(first.contains("\"roll\""));
        assert!(
            ["stamp", "sighting", "receipts", "tombstones"]
                .iter()
                .all(|it| with_terms.contains(it))
        );
        let with_purge = include_str!("../../tests/fixtures/hall-1-purge.jsonl");
        for line in [first, with_terms, with_purge].into_iter().flat_map(str::lines) {
            let (entry, raw) =
                (Entry::read(line.as_bytes()), serde_json::from_str::<Value>(line).unwrap());
            let read = [entry.records.len(), entry.receipts.len(), entry.tombstones.len()];
            let written = ["records", "receipts", "tombstones"]
                .map(|it| raw[it].as_array().map_or(0, Vec::len));
            assert_eq!(read, written, "{line}");
            assert_eq!(entry.snapshot.is_some(), raw["roll"].is_object(), "{line}");
            assert_eq!(entry.purge.is_some(), raw["purge"].is_object(), "{line}");
        }
    }
}
