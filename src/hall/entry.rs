//! One message in the hall's stream. Every later version must be able to read it.

use serde::{Deserialize, Deserializer, Serialize};
use serde_json::Value;

use crate::desk::{CallId, Desk, Health, Record, Site};

/// Raised only by a change that an older desk would misread. A new kind of event is no such change.
const VERSION: u32 = 1;
/// Below what NATS takes by default.
pub const MAX_BYTES: usize = 900 << 10;

/// With neither records nor a snapshot, it only shows that the leader is alive.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Entry {
    version: u32,
    #[serde(default, deserialize_with = "known_records", skip_serializing_if = "Vec::is_empty")]
    pub records: Vec<Record>,
    #[serde(rename = "roll", default, skip_serializing_if = "Option::is_none")]
    pub snapshot: Option<Snapshot>,
}

/// What a desk that joins needs, so as to read nothing before it but the open calls.
#[derive(Debug, Serialize, Deserialize)]
pub struct Snapshot {
    pub site: Site,
    #[serde(default, deserialize_with = "known_or_default")]
    pub health: Health,
    /// Always false, since the mark belongs to a call. The first release requires the field.
    is_exercise: bool,
    pub open: Vec<CallId>,
}

impl Entry {
    pub fn of(records: Vec<Record>) -> Self {
        Self { version: VERSION, records, snapshot: None }
    }

    pub fn snapshot(desk: &Desk, site: &Site) -> Self {
        let open = desk.open_calls().map(|call| call.id).collect();
        let snapshot = Snapshot {
            site: site.clone(),
            health: desk.health().clone(),
            is_exercise: false,
            open,
        };
        Self { snapshot: Some(snapshot), ..Self::of(Vec::new()) }
    }

    /// What cannot be read is passed over.
    pub fn read(bytes: &[u8]) -> Self {
        let entry: Self = serde_json::from_slice(bytes).unwrap_or_default();
        if entry.is_too_new() { Self { version: entry.version, ..Self::default() } } else { entry }
    }

    pub fn is_too_new(&self) -> bool {
        self.version > VERSION
    }

    /// Without the raw messages, if it would be too large with them.
    pub fn write(&self) -> Vec<u8> {
        let write = |entry: &Self| serde_json::to_vec(entry).unwrap_or_default();
        match write(self) {
            bytes if bytes.len() <= MAX_BYTES => bytes,
            _ => write(&Self::of(self.records.iter().map(Record::slimmed).collect())),
        }
    }
}

fn known_records<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<Record>, D::Error> {
    Ok(Vec::<Value>::deserialize(from)?
        .into_iter()
        .filter_map(|record| serde_json::from_value(record).ok())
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
        let stream = include_str!("../../tests/fixtures/hall-1.jsonl");
        assert!(stream.contains("\"roll\""));
        for line in stream.lines() {
            let (entry, raw) =
                (Entry::read(line.as_bytes()), serde_json::from_str::<Value>(line).unwrap());
            assert_eq!(
                entry.records.len(),
                raw["records"].as_array().map_or(0, Vec::len),
                "{line}"
            );
            assert_eq!(entry.snapshot.is_some(), raw["roll"].is_object(), "{line}");
        }
    }
}
