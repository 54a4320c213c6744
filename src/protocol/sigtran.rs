//! The layers under ISUP: MTP2 and MTP3 (ITU format), and M2UA, M3UA and M2PA, which carry them
//! over SCTP. Each reader gives `None` for what is sound but not ISUP.

const ISUP: u8 = 5;

/// A call's place in the network, which is the same in both directions.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Circuit {
    pub network: u8,
    /// The lower first.
    pub point_codes: [u32; 2],
    pub code: u16,
}

#[derive(Debug, Clone, Copy)]
pub struct IsupFrame<'a> {
    pub circuit: Circuit,
    pub origin: u32,
    /// From the message type on.
    pub body: &'a [u8],
}

pub type Read<'a> = Result<Option<IsupFrame<'a>>, &'static str>;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Layer {
    M2ua,
    M3ua,
    M2pa,
}

impl Layer {
    /// By SCTP's payload protocol.
    pub fn of_protocol(id: u32) -> Option<Self> {
        match id {
            2 => Some(Self::M2ua),
            3 => Some(Self::M3ua),
            5 => Some(Self::M2pa),
            _ => None,
        }
    }

    /// By the header of a data message, where the payload protocol is left at 0 or is wrong.
    pub fn of_message(message: &[u8]) -> Option<Self> {
        match message {
            [1, 0, 6, 1, 0, 0, ..] => Some(Self::M2ua),
            [1, 0, 1, 1, 0, 0, ..] => Some(Self::M3ua),
            [1, 0, 11, 1, 0, 0, ..] => Some(Self::M2pa),
            _ => None,
        }
    }

    pub fn read(self, message: &[u8]) -> Read<'_> {
        const DAMAGED: &str = "a SIGTRAN message is damaged";
        let Some((&[1, _, class, kind, a, b, c, d], rest)) = message.split_first_chunk() else {
            return Err(DAMAGED);
        };
        let rest =
            rest.get(..(u32::from_be_bytes([a, b, c, d]) as usize).wrapping_sub(8)).unwrap_or(rest);
        match (self, class, kind) {
            // After two sequence numbers and a priority. An empty one is an acknowledgement.
            (Self::M2pa, 11, 1) => rest.get(9..).map_or(Ok(None), mtp3),
            (Self::M2ua, 6, 1) | (Self::M3ua, 1, 1) => {
                let data = parameters(rest).find_map(|(tag, value)| match (self, tag) {
                    (Self::M2ua, 0x0300) | (Self::M3ua, 0x0002) => Some(mtp3(value)),
                    (Self::M2ua, 0x0301) => value.get(1..).map(mtp3),
                    (Self::M3ua, 0x0210) => Some(protocol_data(value)),
                    _ => None,
                });
                data.unwrap_or(Err(DAMAGED))
            }
            _ => Ok(None),
        }
    }
}

/// The last one may be cut short.
fn parameters(mut rest: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    std::iter::from_fn(move || {
        let (&[a, b, c, d], tail) = rest.split_first_chunk()?;
        let length = usize::from(u16::from_be_bytes([c, d])).checked_sub(4)?;
        rest = tail.get(length.next_multiple_of(4)..).unwrap_or_default();
        Some((u16::from_be_bytes([a, b]), tail.get(..length).unwrap_or(tail)))
    })
}

/// RFC 4666 clause 3.3.1.
fn protocol_data(value: &[u8]) -> Read<'_> {
    let (&[a, b, c, d, e, f, g, h, service, network, _, _], user) =
        value.split_first_chunk().ok_or("an M3UA message is cut off")?;
    frame(
        service,
        network,
        u32::from_be_bytes([a, b, c, d]),
        u32::from_be_bytes([e, f, g, h]),
        user,
    )
}

/// A length of 0 to 2 marks the units that only keep a link alive.
pub fn mtp2(unit: &[u8]) -> Read<'_> {
    let (&[_, _, length], rest) = unit.split_first_chunk().ok_or("an MTP2 unit is cut off")?;
    match usize::from(length & 0x3f) {
        0..=2 => Ok(None),
        63 => mtp3(rest),
        length => mtp3(rest.get(..length).unwrap_or(rest)),
    }
}

/// Whether a unit has the 12-bit sequence numbers of Q.703 annex A. Only where its length lies
/// tells so, and that may or may not count two octets of checksum.
pub fn has_extended_numbers(unit: &[u8]) -> bool {
    let fills = |length: usize, rest: &[u8]| [length, length + 2].contains(&rest.len());
    let is_basic_isup = matches!(unit, [_, _, length, rest @ ..]
        if rest.first().is_some_and(|service| service & 0xf == ISUP)
            && (fills(usize::from(length & 0x3f), rest) || length & 0x3f == 63 && rest.len() >= 63));
    !is_basic_isup
        && matches!(unit, [_, back, _, forward, low, high @ 0..=1, rest @ ..]
            if (back | forward) & 0x70 == 0
                && !rest.is_empty()
                && fills(u16::from_le_bytes([*low, *high]).into(), rest))
}

pub fn mtp3(message: &[u8]) -> Read<'_> {
    let (&[service, a, b, c, d], user) =
        message.split_first_chunk().ok_or("an MTP3 message is cut off")?;
    let label = u32::from_le_bytes([a, b, c, d]);
    frame(service & 0xf, service >> 6, label >> 14 & 0x3fff, label & 0x3fff, user)
}

fn frame(service: u8, network: u8, origin: u32, destination: u32, user: &[u8]) -> Read<'_> {
    match user {
        _ if service != ISUP => Ok(None),
        [low, high, body @ ..] if !body.is_empty() => {
            let point_codes = [origin.min(destination), origin.max(destination)];
            let circuit =
                Circuit { network, point_codes, code: u16::from_le_bytes([*low, *high]) & 0xfff };
            Ok(Some(IsupFrame { circuit, origin, body }))
        }
        _ => Err("an ISUP message is cut off"),
    }
}
