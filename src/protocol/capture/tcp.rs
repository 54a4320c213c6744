//! TCP: puts segments in order, and cuts the stream into SIP messages and HEP packets.

use std::net::IpAddr;
use std::time::Duration;

use etherparse::TcpSlice;

use super::datagram::datagram;
use crate::protocol::expiring_map::ExpiringMap;
use crate::protocol::signalling::{Message, Sink};
use crate::protocol::{hep, sip};

/// Streams between messages, which cost only a sequence number.
const IDLE_KEPT: (usize, Duration) = (4_096, Duration::from_secs(600));
/// Streams in the middle of a message, or with a gap. A call waits twice this time at most.
const BUSY_KEPT: (usize, Duration) = (64, Duration::from_secs(2));
const MAX_HELD_BYTES: usize = 128 << 10;
const MAX_HELD_SEGMENTS: usize = 128;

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
    pub fn add(&mut self, hosts: [IpAddr; 2], segment: &TcpSlice, now: Duration, sink: Sink) {
        let key = (hosts, [segment.source_port(), segment.destination_port()]);
        let start = segment.sequence_number().wrapping_add(segment.syn().into());
        if segment.payload().is_empty() && !segment.syn() {
            return;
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
            datagram(hosts, segment.payload(), sink);
        }
        stream.early.push((start, segment.payload().into()));
        stream.advance(sink);
        let held: usize = stream.early.iter().map(|(_, bytes)| bytes.len()).sum();
        if held > MAX_HELD_BYTES
            || stream.early.len() > MAX_HELD_SEGMENTS
            || now.abs_diff(stream.gap_since) > BUSY_KEPT.1
        {
            stream.skip_gaps(sink);
        }
        if stream.unread.is_empty() && stream.early.is_empty() {
            self.idle.age(now, drop);
            self.idle.insert(key, stream.next);
        } else {
            self.busy.insert(key, stream);
        }
    }

    pub fn expire(&mut self, now: Duration, sink: Sink) {
        self.busy.age(now, |mut stream| {
            stream.skip_gaps(sink);
            stream.give_up(sink);
        });
    }
}

impl Stream {
    fn advance(&mut self, sink: Sink) {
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
            let length = match hep::length(rest) {
                Some(length) => Some(length),
                None if sip::starts(rest) => sip::length(rest),
                // Too little to tell.
                None if rest.len() < sip::START_BYTES => break,
                None => {
                    rest = &rest[next_start(rest)..];
                    continue;
                }
            };
            let Some((message, after)) = length.and_then(|length| rest.split_at_checked(length))
            else {
                break;
            };
            datagram(self.key.0, message, sink);
            rest = after;
        }
        self.unread.drain(..self.unread.len() - rest.len());
        if self.unread.len() > MAX_HELD_BYTES {
            self.give_up(sink);
        }
    }

    fn skip_gaps(&mut self, sink: Sink) {
        while let Some(start) = self
            .early
            .iter()
            .map(|(start, _)| *start)
            .min_by_key(|start| start.wrapping_sub(self.next))
        {
            self.give_up(sink);
            self.next = start;
            self.advance(sink);
        }
    }

    /// Half an INVITE is still a call (safety rule 6).
    fn give_up(&mut self, sink: Sink) {
        let half = std::mem::take(&mut self.unread);
        if sip::starts(&half) || half.starts_with(hep::MAGIC) {
            sink(Message::Unreadable("a part of a TCP stream is missing"));
            datagram(self.key.0, &half, sink);
        }
    }
}

/// Where a stream that is joined midway, or is other traffic, might next begin a message.
fn next_start(bytes: &[u8]) -> usize {
    let marks = memchr::memchr3_iter(b'\n', b'I', hep::MAGIC[0], &bytes[1..]);
    marks
        .map(|at| at + 1 + usize::from(bytes[at + 1] == b'\n'))
        .find(|at| hep::length(&bytes[*at..]).is_some() || sip::starts(&bytes[*at..]))
        .unwrap_or(bytes.len())
}

/// Without its Call-ID, it could not be told from a new call.
fn is_a_known_invite(bytes: &[u8]) -> bool {
    bytes.starts_with(b"INVITE ")
        && sip::Sip::read(bytes).is_some_and(|it| it.headers.get("Call-ID").is_some())
}
