//! One packet of HEP 3, or of the older versions 1 and 2.

use std::net::{IpAddr, Ipv4Addr, SocketAddr};

use jiff::Timestamp;

use crate::protocol::sip;

pub const MAGIC: &[u8; 4] = b"HEP3";
const HEADER_BYTES: usize = 6;
const DAMAGED: &str = "a HEP packet is damaged";

pub struct Packet<'a> {
    pub key: Option<&'a [u8]>,
    /// When the mirror saw the message, if it says.
    pub sent: Option<Timestamp>,
    /// Tells apart the mirrors that send from one address.
    pub agent: u32,
    /// Where the message came from and went to.
    pub(super) ends: [SocketAddr; 2],
    pub(super) kind: u8,
    pub(super) payload: &'a [u8],
    pub(super) is_packed: bool,
}

/// The length of the version 3 packet that starts here, if this is the start of one.
pub fn length(bytes: &[u8]) -> Option<usize> {
    let length = bytes.strip_prefix(MAGIC)?.first_chunk()?;
    Some(usize::from(u16::from_be_bytes(*length))).filter(|length| *length >= HEADER_BYTES)
}

/// The older versions have no mark of their own, so among other traffic only SIP in them counts.
pub fn starts(bytes: &[u8]) -> bool {
    bytes.starts_with(MAGIC) || Packet::older(bytes).is_some_and(|it| sip::starts(it.payload))
}

impl<'a> Packet<'a> {
    const EMPTY: Self = Self {
        key: None,
        sent: None,
        agent: 0,
        ends: [SocketAddr::new(IpAddr::V4(Ipv4Addr::UNSPECIFIED), 0); 2],
        kind: 1,
        payload: &[],
        is_packed: false,
    };

    pub fn read(bytes: &'a [u8]) -> Result<Self, &'static str> {
        match length(bytes) {
            Some(length) => Self::chunked(bytes, length),
            None => Self::older(bytes).ok_or("a packet is not HEP"),
        }
    }

    fn chunked(bytes: &'a [u8], length: usize) -> Result<Self, &'static str> {
        let mut rest = &bytes[HEADER_BYTES..length.min(bytes.len())];
        let (mut packet, mut time) = (Self::EMPTY, [0; 2]);
        while let Some((&[v, w, a, b, c, d], tail)) = rest.split_first_chunk() {
            let length = usize::from(u16::from_be_bytes([c, d])).checked_sub(6).ok_or(DAMAGED)?;
            let value;
            (value, rest) = tail.split_at(length.min(tail.len()));
            let number = || value.iter().fold(0, |number, byte| number << 8 | u32::from(*byte));
            match (u16::from_be_bytes([v, w]), u16::from_be_bytes([a, b])) {
                (0, 3 | 5) => packet.ends[0].set_ip(address(value).ok_or(DAMAGED)?),
                (0, 4 | 6) => packet.ends[1].set_ip(address(value).ok_or(DAMAGED)?),
                (0, 7) => packet.ends[0].set_port(number() as u16),
                (0, 8) => packet.ends[1].set_port(number() as u16),
                (0, 9) => time[0] = number(),
                (0, 10) => time[1] = number(),
                (0, 11) => packet.kind = *value.last().ok_or(DAMAGED)?,
                (0, 12) => packet.agent = number(),
                (0, 14) => packet.key = Some(value.strip_suffix(&[0]).unwrap_or(value)),
                (0, kind @ (15 | 16)) => (packet.payload, packet.is_packed) = (value, kind == 16),
                _ => {}
            }
        }
        packet.sent = timestamp(time);
        if packet.payload.is_empty() && length > bytes.len() { Err(DAMAGED) } else { Ok(packet) }
    }

    /// The version, a length, the family, the protocol, two ports and two addresses. Version 2 goes
    /// on with a time and an agent, as the sender has them in memory.
    fn older(bytes: &'a [u8]) -> Option<Self> {
        let (&[version @ (1 | 2), _, family, _, a, b, c, d], rest) = bytes.split_first_chunk()?
        else {
            return None;
        };
        let size = match family {
            2 => 4,
            // IPv6 on Linux, and on the BSDs.
            10 | 24 | 28 | 30 => 16,
            _ => return None,
        };
        let (hosts, rest) = rest.split_at_checked(2 * size)?;
        let ends = [
            SocketAddr::new(address(&hosts[..size])?, u16::from_be_bytes([a, b])),
            SocketAddr::new(address(&hosts[size..])?, u16::from_be_bytes([c, d])),
        ];
        if version == 1 {
            return Some(Self { ends, payload: rest, ..Self::EMPTY });
        }
        let (&[a, b, c, d, e, f, g, h, low, high], rest) = rest.split_first_chunk()?;
        // Most senders pad this part to 12 octets, with whatever was there.
        let payload = if sip::starts(rest) { rest } else { rest.get(2..)? };
        let sent = timestamp([[a, b, c, d], [e, f, g, h]].map(u32::from_le_bytes));
        let agent = u16::from_le_bytes([low, high]).into();
        Some(Self { ends, sent, agent, payload, ..Self::EMPTY })
    }
}

fn address(bytes: &[u8]) -> Option<IpAddr> {
    let v4 = <[u8; 4]>::try_from(bytes).map(IpAddr::from);
    v4.or(<[u8; 16]>::try_from(bytes).map(IpAddr::from)).ok()
}

fn timestamp([seconds, microseconds]: [u32; 2]) -> Option<Timestamp> {
    let microseconds = i64::from(seconds) * 1_000_000 + i64::from(microseconds.min(999_999));
    Timestamp::from_microsecond(microseconds).ok().filter(|_| seconds > 0)
}
