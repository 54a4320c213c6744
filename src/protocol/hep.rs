//! HEP version 3, in which proxies and probes mirror what they see.

use std::borrow::Cow;
use std::io::Read;
use std::net::{IpAddr, Ipv4Addr};

use flate2::read::{GzDecoder, ZlibDecoder};
use jiff::Timestamp;

use super::signalling::{Message, Sink};
use super::sigtran::Layer;
use crate::text::MAX_BYTES;

pub const MAGIC: &[u8; 4] = b"HEP3";
const HEADER_BYTES: usize = 6;

pub struct Packet<'a> {
    pub key: Option<&'a [u8]>,
    /// When the mirror saw the message, if it says.
    pub sent: Option<Timestamp>,
    hosts: [IpAddr; 2],
    kind: u8,
    payload: &'a [u8],
    is_packed: bool,
}

/// The length of the packet that starts here, if this is the start of one.
pub fn length(bytes: &[u8]) -> Option<usize> {
    let length = bytes.strip_prefix(MAGIC)?.first_chunk()?;
    Some(usize::from(u16::from_be_bytes(*length))).filter(|length| *length >= HEADER_BYTES)
}

impl<'a> Packet<'a> {
    pub fn read(bytes: &'a [u8]) -> Result<Self, &'static str> {
        const DAMAGED: &str = "a HEP packet is damaged";
        let length = length(bytes).ok_or(match bytes {
            [1 | 2, _, 2 | 10, ..] => "a sender uses HEP version 1 or 2; set it to version 3",
            _ => "a packet is not HEP",
        })?;
        let mut rest = &bytes[HEADER_BYTES..length.min(bytes.len())];
        let mut packet = Self {
            key: None,
            sent: None,
            hosts: [Ipv4Addr::UNSPECIFIED.into(); 2],
            kind: 1,
            payload: &[],
            is_packed: false,
        };
        let (mut seconds, mut microseconds) = (0, 0);
        while let Some((&[v, w, a, b, c, d], tail)) = rest.split_first_chunk() {
            let length = usize::from(u16::from_be_bytes([c, d])).checked_sub(6).ok_or(DAMAGED)?;
            let value;
            (value, rest) = tail.split_at(length.min(tail.len()));
            let address = || {
                <[u8; 4]>::try_from(value)
                    .map(IpAddr::from)
                    .or(<[u8; 16]>::try_from(value).map(IpAddr::from))
            };
            let number = || value.try_into().map_or(0, |it| i64::from(u32::from_be_bytes(it)));
            match (u16::from_be_bytes([v, w]), u16::from_be_bytes([a, b])) {
                (0, 3 | 5) => packet.hosts[0] = address().or(Err(DAMAGED))?,
                (0, 4 | 6) => packet.hosts[1] = address().or(Err(DAMAGED))?,
                (0, 9) => seconds = number(),
                (0, 10) => microseconds = number(),
                (0, 11) => packet.kind = *value.last().ok_or(DAMAGED)?,
                (0, 14) => packet.key = Some(value.strip_suffix(&[0]).unwrap_or(value)),
                (0, kind @ (15 | 16)) => (packet.payload, packet.is_packed) = (value, kind == 16),
                _ => {}
            }
        }
        packet.sent = Timestamp::from_microsecond(seconds * 1_000_000 + microseconds)
            .ok()
            .filter(|_| seconds > 0);
        if packet.payload.is_empty() && length > bytes.len() { Err(DAMAGED) } else { Ok(packet) }
    }

    /// Logs, call quality and the like are passed over.
    pub fn deliver(&self, sink: Sink) {
        let layer = match self.kind {
            _ if self.payload.is_empty() => return,
            1 => None,
            0x08 => Some(Layer::M2ua),
            0x09 => Some(Layer::M3ua),
            0x0d => Some(Layer::M2pa),
            0x36 => {
                return sink(Message::Unreadable(
                    "a sender turns ISUP into JSON, which has no GT; use parse_isup() in captagent",
                ));
            }
            _ => return,
        };
        match (self.unpacked(), layer) {
            (None, _) => sink(Message::Unreadable("a HEP payload cannot be unpacked")),
            (Some(payload), Some(layer)) => Message::isup(layer.read(&payload), sink),
            (Some(payload), None) => sink(Message::Sip { hosts: self.hosts, bytes: &payload }),
        }
    }

    fn unpacked(&self) -> Option<Cow<'a, [u8]>> {
        let packed: Box<dyn Read> = match self.payload {
            _ if !self.is_packed => return Some(self.payload.into()),
            [0x1f, 0x8b, ..] => Box::new(GzDecoder::new(self.payload)),
            _ => Box::new(ZlibDecoder::new(self.payload)),
        };
        crate::text::read_up_to(packed, MAX_BYTES).ok().map(Cow::Owned)
    }
}
