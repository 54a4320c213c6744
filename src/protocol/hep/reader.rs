//! The messages in HEP packets. A probe may mirror a TCP stream segment by segment, so one packet
//! can hold several SIP messages, or a piece of one.

use std::borrow::Cow;
use std::net::SocketAddr;
use std::time::Duration;

use jiff::Timestamp;

use super::Packet;
use crate::protocol::compression;
use crate::protocol::signalling::Message;
use crate::protocol::sigtran::Layer;
use crate::protocol::sip;

/// After this time half an INVITE is shown as a call. Its rest may still come, and amend it.
const SHOWN_AFTER: Duration = Duration::from_millis(500);
/// Nothing numbers the pieces, so after this time a rest could be another message's.
const KEPT_FOR: Duration = Duration::from_millis(2_500);
const MAX_UNFINISHED: usize = 128;
const MAX_HELD_BYTES: usize = 128 << 10;

/// Takes each message with the mirror's date on it.
type Sink<'a> = &'a mut dyn FnMut(Message, Option<Timestamp>);

/// The start of a SIP message whose rest has not come.
struct Unfinished {
    agent: u32,
    ends: [SocketAddr; 2],
    bytes: Vec<u8>,
    sent: Option<Timestamp>,
    since: Duration,
    is_shown: bool,
}

/// Oldest first.
#[derive(Default)]
pub struct Reader(Vec<Unfinished>);

impl Reader {
    /// Logs, call quality and the like are passed over.
    pub fn deliver(&mut self, packet: &Packet, now: Duration, dated: Sink) {
        let mut sink = |message: Message| dated(message, packet.sent);
        let layer = match packet.kind {
            _ if packet.payload.is_empty() => return,
            0 | 1 => None,
            0x08 => Some(Layer::M2ua),
            0x09 => Some(Layer::M3ua),
            0x0d => Some(Layer::M2pa),
            0x32 => {
                return sink(Message::damaged("a sender turns SIP into JSON; send it as it is"));
            }
            0x36 => {
                return sink(Message::damaged(
                    "a sender turns ISUP into JSON, which has no GT; use parse_isup() in captagent",
                ));
            }
            _ => return,
        };
        let payload = match packet.is_packed {
            true => compression::inflate(packet.payload).map(Cow::Owned),
            false => Some(packet.payload.into()),
        };
        match (payload, layer) {
            (None, _) => sink(Message::damaged("a HEP payload cannot be unpacked")),
            (Some(payload), Some(layer)) => Message::isup(layer.read(&payload), &mut sink),
            (Some(payload), None) => self.join(packet, payload, now, dated),
        }
    }

    /// Reads what there is of the messages whose rest is overdue.
    pub fn wait_until(&mut self, now: Duration, sink: Sink) {
        let has_waited = |it: &Unfinished, time| now.abs_diff(it.since) >= time;
        self.0.iter_mut().filter(|it| has_waited(it, SHOWN_AFTER)).for_each(|it| it.show(sink));
        self.0.extract_if(.., |it| has_waited(it, KEPT_FOR)).for_each(|it| it.give_up(sink));
    }

    pub fn is_waiting(&self) -> bool {
        !self.0.is_empty()
    }

    fn join(&mut self, packet: &Packet, piece: Cow<[u8]>, now: Duration, sink: Sink) {
        let Packet { agent, ends, sent, .. } = *packet;
        let held = self.0.iter().position(|it| it.agent == agent && it.ends == ends);
        let bytes = match held.map(|index| self.0.remove(index)) {
            Some(start) if sip::starts(&piece) || start.bytes.len() > MAX_HELD_BYTES => {
                start.give_up(sink);
                piece
            }
            Some(start) => [&start.bytes, &*piece].concat().into(),
            None => piece,
        };
        let (hosts, mut rest) = (ends.map(|end| end.ip()), bytes.trim_ascii_start());
        while let Some((message, after)) = first_message(rest) {
            sink(Message::Sip { hosts, bytes: message }, sent);
            rest = after.trim_ascii_start();
        }
        if !rest.is_empty() {
            if self.0.len() >= MAX_UNFINISHED {
                self.0.remove(0).give_up(sink);
            }
            self.0.push(Unfinished {
                agent,
                ends,
                bytes: rest.into(),
                sent,
                since: now,
                is_shown: false,
            });
        }
    }
}

/// With what follows it. `None` while more is needed.
fn first_message(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    if !sip::starts(bytes) {
        // A whole line that starts no message is damage, for the reader of SIP to count.
        return bytes.contains(&b'\n').then_some((bytes, &[]));
    }
    let (message, after) = bytes.split_at_checked(sip::length(bytes)?)?;
    // Anything else after it is a body with too short a Content-Length, or with none.
    let next = after.trim_ascii_start();
    Some(if sip::starts(next) || sip::may_start(next) { (message, after) } else { (bytes, &[]) })
}

impl Unfinished {
    fn show(&mut self, sink: Sink) {
        if !std::mem::replace(&mut self.is_shown, true) && sip::starts(&self.bytes) {
            sink(
                Message::Sip { hosts: self.ends.map(|end| end.ip()), bytes: &self.bytes },
                self.sent,
            );
        }
    }

    fn give_up(mut self, sink: Sink) {
        self.show(sink);
        sink(Message::damaged("a piece of a SIP message is missing"), None);
    }
}
