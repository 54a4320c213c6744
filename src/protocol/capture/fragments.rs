//! Joins the fragments of IP packets, in whatever order they come.

use std::collections::BTreeMap;
use std::net::IpAddr;
use std::time::Duration;

use crate::protocol::expiring_map::ExpiringMap;

const MAX_PACKETS: usize = 64;
const MAX_PACKET_BYTES: usize = 65_535;
const MAX_FRAGMENTS: usize = 128;
const TIMEOUT: Duration = Duration::from_secs(2);

pub struct Fragment<'a> {
    pub hosts: [IpAddr; 2],
    pub protocol: u8,
    pub id: u32,
    pub offset: usize,
    pub is_last: bool,
    pub bytes: &'a [u8],
}

type Key = ([IpAddr; 2], u8, u32);

#[derive(Default)]
struct Pieces {
    by_offset: BTreeMap<usize, Vec<u8>>,
    length: Option<usize>,
}

pub struct Fragments(ExpiringMap<Key, (Key, Pieces)>);

impl Default for Fragments {
    fn default() -> Self {
        Self(ExpiringMap::new(MAX_PACKETS, TIMEOUT))
    }
}

impl Fragments {
    /// The whole payload, once this fragment completes it.
    pub fn add(&mut self, fragment: Fragment) -> Option<Vec<u8>> {
        let Fragment { hosts, protocol, id, offset, is_last, bytes } = fragment;
        let key = (hosts, protocol, id);
        let mut pieces = self.0.remove(&key).map(|(_, pieces)| pieces).unwrap_or_default();
        let held: usize = pieces.by_offset.values().map(Vec::len).sum();
        if held + bytes.len() <= MAX_PACKET_BYTES && pieces.by_offset.len() < MAX_FRAGMENTS {
            pieces.by_offset.insert(offset, bytes.into());
            pieces.length = pieces.length.or(is_last.then_some(offset + bytes.len()));
        }
        let whole = pieces
            .length
            .and_then(|length| Some(pieces.start()).filter(|start| start.len() >= length));
        if whole.is_none() {
            self.0.insert(key, (key, pieces));
        }
        whole
    }

    /// The hosts, the protocol and the unbroken start of each packet that is given up on.
    pub fn expire(&mut self, now: Duration) -> Vec<([IpAddr; 2], u8, Vec<u8>)> {
        let mut lost = Vec::new();
        self.0.age(now, |((hosts, protocol, _), pieces)| {
            lost.push((hosts, protocol, pieces.start()))
        });
        lost
    }
}

impl Pieces {
    fn start(&self) -> Vec<u8> {
        let mut joined = Vec::new();
        for (offset, bytes) in &self.by_offset {
            let Some(overlap) = joined.len().checked_sub(*offset) else { break };
            joined.extend(bytes.get(overlap..).unwrap_or_default());
        }
        joined
    }
}
