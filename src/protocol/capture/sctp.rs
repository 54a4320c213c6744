//! SCTP: every chunk of a packet, without retransmissions, and with fragments joined.

use std::hash::BuildHasher;
use std::net::IpAddr;
use std::time::Duration;

use foldhash::quality::RandomState;

use super::payloads::Payloads;
use crate::protocol::expiring_map::ExpiringMap;
use crate::protocol::signalling::{Message, Unread};
use crate::protocol::sigtran::Layer;

const DATA: u8 = 0;
const INTERLEAVED_DATA: u8 = 64;
const FIRST: u8 = 2;
const LAST: u8 = 1;
const DAMAGED: &str = "an SCTP chunk is damaged";

const CHUNKS_KEPT: (usize, Duration) = (14_000, Duration::from_secs(60));
const STREAMS_KEPT: (usize, Duration) = (64, Duration::from_secs(3));
const MAX_HELD_BYTES: usize = 128 << 10;
const MAX_FRAGMENTS: usize = 256;

/// An association is known by its ports and tag, since it may use several addresses.
type Association = [u8; 8];

struct Piece {
    tsn: u32,
    flags: u8,
    bytes: Vec<u8>,
}

struct Unjoined {
    hosts: [IpAddr; 2],
    layer: Option<Layer>,
    pieces: Vec<Piece>,
}

pub struct Associations {
    hasher: RandomState,
    seen: ExpiringMap<u64, ()>,
    unjoined: ExpiringMap<(Association, [u8; 2]), Unjoined>,
}

impl Default for Associations {
    fn default() -> Self {
        Self {
            hasher: RandomState::default(),
            seen: ExpiringMap::new(CHUNKS_KEPT.0, CHUNKS_KEPT.1),
            unjoined: ExpiringMap::new(STREAMS_KEPT.0, STREAMS_KEPT.1),
        }
    }
}

impl Associations {
    pub fn add(
        &mut self,
        hosts: [IpAddr; 2],
        packet: &[u8],
        to: &mut Payloads,
    ) -> Result<(), &'static str> {
        let (&association, rest) = packet.split_first_chunk::<8>().ok_or(DAMAGED)?;
        let mut rest = rest.get(4..).ok_or(DAMAGED)?;
        while let Some((&[kind, flags, high, low], tail)) = rest.split_first_chunk() {
            let length =
                usize::from(u16::from_be_bytes([high, low])).checked_sub(4).ok_or(DAMAGED)?;
            rest = tail.get(length.next_multiple_of(4)..).unwrap_or_default();
            if kind == INTERLEAVED_DATA {
                (to.sink)(Message::Unread(Unread::Carrier("SCTP I-DATA".into())));
            }
            if kind != DATA {
                continue;
            }
            let chunk = tail.get(..length).unwrap_or(tail);
            let (&[a, b, c, d, s, t, _, _, p, q, r, u], bytes) =
                chunk.split_first_chunk().ok_or(DAMAGED)?;
            // Some probes give every message one TSN, so only one with the same payload is a repeat.
            self.seen.age(to.now, drop);
            if self.seen.insert(self.hasher.hash_one((association, chunk)), ()).is_some() {
                continue;
            }
            let layer = Layer::of_protocol(u32::from_be_bytes([p, q, r, u]));
            if flags & (FIRST | LAST) == FIRST | LAST {
                deliver(hosts, layer, bytes, to);
                continue;
            }
            let key = (association, [s, t]);
            let mut stream =
                self.unjoined.remove(&key).unwrap_or(Unjoined { hosts, layer, pieces: Vec::new() });
            if let Some(whole) = stream.add(Piece {
                tsn: u32::from_be_bytes([a, b, c, d]),
                flags,
                bytes: bytes.into(),
            }) {
                deliver(hosts, layer, &whole, to);
            }
            if !stream.pieces.is_empty() {
                self.expire(to);
                self.unjoined.insert(key, stream);
            }
        }
        Ok(())
    }

    pub fn expire(&mut self, to: &mut Payloads) {
        self.unjoined.age(to.now, |stream| {
            (to.sink)(Message::damaged("an SCTP fragment is missing"));
            for first in stream.pieces.iter().filter(|piece| piece.flags & FIRST != 0) {
                deliver(stream.hosts, stream.layer, &join(&stream.run(first)), to);
            }
        });
    }
}

impl Unjoined {
    fn add(&mut self, piece: Piece) -> Option<Vec<u8>> {
        self.pieces.push(piece);
        while self.pieces.len() > MAX_FRAGMENTS
            || self.pieces.iter().map(|it| it.bytes.len()).sum::<usize>() > MAX_HELD_BYTES
        {
            self.pieces.remove(0);
        }
        let mut runs = self
            .pieces
            .iter()
            .filter(|piece| piece.flags & FIRST != 0)
            .map(|first| self.run(first));
        let run = runs.find(|run| run.last().is_some_and(|last| last.flags & LAST != 0))?;
        let (first, count, whole) = (run[0].tsn, run.len() as u32, join(&run));
        self.pieces.retain(|piece| piece.tsn.wrapping_sub(first) >= count);
        Some(whole)
    }

    /// A first piece, and those that follow it without a gap.
    fn run<'a>(&'a self, first: &'a Piece) -> Vec<&'a Piece> {
        let next = |piece: &&Piece| {
            let follows =
                |it: &&Piece| it.tsn == piece.tsn.wrapping_add(1) && it.flags & FIRST == 0;
            self.pieces.iter().find(follows).filter(|_| piece.flags & LAST == 0)
        };
        std::iter::successors(Some(first), next).collect()
    }
}

fn join(pieces: &[&Piece]) -> Vec<u8> {
    pieces.iter().flat_map(|piece| &piece.bytes).copied().collect()
}

fn deliver(hosts: [IpAddr; 2], layer: Option<Layer>, bytes: &[u8], to: &mut Payloads) {
    match layer.or_else(|| Layer::of_message(bytes)) {
        Some(layer) => Message::isup(layer.read(bytes), to.sink),
        None => _ = to.whole(hosts, bytes),
    }
}
