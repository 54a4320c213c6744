//! TCP: puts segments in order, and cuts the stream into SIP, HEP and WebSocket messages.

use std::net::IpAddr;
use std::time::Duration;

use etherparse::TcpSlice;

use super::payloads::Payloads;
use super::websocket;
use crate::protocol::expiring_map::ExpiringMap;
use crate::protocol::signalling::{Message, Unread};
use crate::protocol::{hep, sip};

/// Streams between messages, which cost only a sequence number.
const IDLE_KEPT: (usize, Duration) = (4_096, Duration::from_secs(600));
/// Streams in the middle of a message, or with a gap. A call waits twice this time at most.
const BUSY_KEPT: (usize, Duration) = (64, Duration::from_secs(2));
const MAX_HELD_BYTES: usize = 128 << 10;
const MAX_HELD_SEGMENTS: usize = 128;
/// Enough to tell a message's start, also behind the longest header of a WebSocket frame.
const START_BYTES: usize = sip::START_BYTES + 14;
const SIP_OVER_TLS: u16 = 5061;
const M3UA: u16 = 2905;

type Key = ([IpAddr; 2], [u16; 2]);

struct Stream {
    key: Key,
    /// The sequence number of the byte that is due.
    next: u32,
    unread: Vec<u8>,
    /// Segments that have come before their turn, and when the first of them did.
    early: Vec<(u32, Vec<u8>)>,
    gap_since: Duration,
}

pub struct Streams {
    idle: ExpiringMap<Key, u32>,
    busy: ExpiringMap<Key, Stream>,
}

impl Default for Streams {
    fn default() -> Self {
        Self {
            idle: ExpiringMap::new(IDLE_KEPT.0, IDLE_KEPT.1),
            busy: ExpiringMap::new(BUSY_KEPT.0, BUSY_KEPT.1),
        }
    }
}

impl Streams {
    pub fn add(
        &mut self,
        hosts: [IpAddr; 2],
        segment: &TcpSlice,
        to: &mut Payloads,
    ) -> Result<(), Unread> {
        let (key, now) = ((hosts, [segment.source_port(), segment.destination_port()]), to.now);
        if let Some(name) = closed_carrier(key.1, segment.payload()) {
            return Err(Unread::Carrier(name.into()));
        }
        let start = segment.sequence_number().wrapping_add(segment.syn().into());
        if segment.payload().is_empty() && !segment.syn() {
            return Ok(());
        }
        let (busy, idle) = (self.busy.remove(&key), self.idle.remove(&key));
        // A number far from the one that is due belongs to a new connection on the same ports.
        let is_near = |next: &u32| {
            !segment.syn() && (start.wrapping_sub(*next) as i32).unsigned_abs() < 1 << 20
        };
        let mut stream = busy.filter(|stream| is_near(&stream.next)).unwrap_or_else(|| Stream {
            key,
            next: idle.filter(is_near).unwrap_or(start),
            unread: Vec::new(),
            early: Vec::new(),
            gap_since: now,
        });
        if stream.early.is_empty() {
            stream.gap_since = now;
        }
        // It may never have been read, and reading an INVITE twice does no harm.
        let is_behind = stream.next.wrapping_sub(start) as i32 > 0 && stream.unread.is_empty();
        if is_behind && is_a_known_invite(segment.payload()) {
            to.whole(hosts, segment.payload());
        }
        stream.early.push((start, segment.payload().into()));
        stream.advance(to);
        let held: usize = stream.early.iter().map(|(_, bytes)| bytes.len()).sum();
        if held > MAX_HELD_BYTES
            || stream.early.len() > MAX_HELD_SEGMENTS
            || now.abs_diff(stream.gap_since) > BUSY_KEPT.1
        {
            stream.skip_gaps(to);
        }
        if stream.unread.is_empty() && stream.early.is_empty() {
            self.idle.age(now, drop);
            self.idle.insert(key, stream.next);
        } else {
            self.busy.insert(key, stream);
        }
        Ok(())
    }

    pub fn expire(&mut self, to: &mut Payloads) {
        self.busy.age(to.now, |mut stream| {
            stream.skip_gaps(to);
            stream.give_up(to);
        });
    }
}

impl Stream {
    fn advance(&mut self, to: &mut Payloads) {
        while let Some(due) =
            self.early.iter().position(|(start, _)| self.next.wrapping_sub(*start) as i32 >= 0)
        {
            let (start, bytes) = self.early.swap_remove(due);
            let new = bytes.get(self.next.wrapping_sub(start) as usize..).unwrap_or_default();
            self.next = self.next.wrapping_add(new.len() as u32);
            self.unread.extend(new);
        }
        let mut rest = self.unread.as_slice();
        loop {
            rest = rest.trim_ascii_start();
            let mut unframed = None;
            let length = match hep::length(rest) {
                Some(length) => Some(length),
                None if sip::starts(rest) => sip::length(rest),
                None if websocket::starts(rest) => {
                    let (message, length) = websocket::message(rest);
                    unframed = Some(message);
                    length
                }
                // Too little to tell.
                None if rest.len() < START_BYTES => break,
                None => {
                    rest = &rest[next_start(rest)..];
                    continue;
                }
            };
            let Some((message, after)) = length.and_then(|length| rest.split_at_checked(length))
            else {
                break;
            };
            to.whole(self.key.0, unframed.as_deref().unwrap_or(message));
            rest = after;
        }
        self.unread.drain(..self.unread.len() - rest.len());
        if self.unread.len() > MAX_HELD_BYTES {
            self.give_up(to);
        }
    }

    fn skip_gaps(&mut self, to: &mut Payloads) {
        while let Some(start) = self
            .early
            .iter()
            .map(|(start, _)| *start)
            .min_by_key(|start| start.wrapping_sub(self.next))
        {
            self.give_up(to);
            self.next = start;
            self.advance(to);
        }
    }

    /// Half an INVITE is still a call (safety rule 6).
    fn give_up(&mut self, to: &mut Payloads) {
        let half = std::mem::take(&mut self.unread);
        let half = if websocket::starts(&half) { websocket::message(&half).0 } else { half };
        if to.whole(self.key.0, &half) {
            (to.sink)(Message::damaged("a part of a TCP stream is missing"));
        }
    }
}

/// Where a stream that is joined midway, or is other traffic, might next begin a message.
fn next_start(bytes: &[u8]) -> usize {
    let marks = memchr::memchr3_iter(b'\n', b'I', hep::MAGIC[0], &bytes[1..]);
    marks
        .map(|at| at + 1 + usize::from(bytes[at + 1] == b'\n'))
        .find(|at| {
            let rest = &bytes[*at..];
            hep::length(rest).is_some() || sip::starts(rest) || websocket::starts(rest)
        })
        .unwrap_or(bytes.len())
}

/// The name of what may carry calls and cannot be read.
fn closed_carrier(ports: [u16; 2], payload: &[u8]) -> Option<&'static str> {
    match payload {
        [0x17, 3, 1..=4, ..] if ports.contains(&SIP_OVER_TLS) => Some("SIP over TLS"),
        [1, 0, 1, 1, 0, 0, ..] if ports.contains(&M3UA) => Some("M3UA over TCP"),
        _ => websocket::is_compressed(payload).then_some("compressed WebSocket"),
    }
}

/// Without its Call-ID, it could not be told from a new call.
fn is_a_known_invite(bytes: &[u8]) -> bool {
    bytes.starts_with(b"INVITE ")
        && sip::Sip::read(bytes).is_some_and(|it| it.headers.get("Call-ID").is_some())
}
