//! Every link, tag and tunnel that a call may come in: one table, with a small entry for each.

use super::esp;

/// How the layer outside names what follows it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// A capture's link type.
    Link(u32),
    Ether(u16),
    /// IP's protocol number.
    Protocol(u8),
    UdpPort(u16),
    /// Of either version.
    Ip,
}

pub enum Inside<'a> {
    Packet(Kind, &'a [u8]),
    /// What keeps a network running, and never holds a call.
    Housekeeping,
    /// With its name, for the status line.
    Closed(&'static str),
}

/// `None` where the bytes are cut off, or are not that wrapping after all.
type Open = fn(&[u8]) -> Option<Inside<'_>>;

use Inside::{Closed, Housekeeping, Packet};
use Kind::{Ether, Ip, Link, Protocol, UdpPort};

const ETHERNET: Kind = Link(1);
const PPP: Kind = Link(9);
/// A smaller EtherType is a length, and LLC follows.
const LEAST_ETHER_TYPE: u16 = 0x0600;

/// The commonest come first.
#[rustfmt::skip]
const WRAPPINGS: &[(&[Kind], Open)] = &[
    (&[ETHERNET, Ether(0x6558)], |bytes| typed(bytes, 12, 14)),
    (&[Ether(0x0800), Ether(0x86dd), Protocol(4), Protocol(41)], |bytes| after(bytes, 0, Ip)),
    // VLAN, and the two kinds of outer tag.
    (&[Ether(0x8100), Ether(0x88a8), Ether(0x9100)], |bytes| typed(bytes, 2, 4)),
    // Linux cooked, versions 1 and 2.
    (&[Link(113)], |bytes| typed(bytes, 14, 16)),
    (&[Link(276)], |bytes| typed(bytes, 0, 20)),
    // BSD loopback, and raw IP.
    (&[Link(0), Link(108)], |bytes| after(bytes, 4, Ip)),
    (&[Link(12), Link(14), Link(101), Link(228), Link(229)], |bytes| after(bytes, 0, Ip)),
    (&[Link(239)], nflog),
    (&[PPP, Link(50), Ether(0x880b)], ppp),
    // PPPoE.
    (&[Ether(0x8864), Link(51)], |bytes| after(bytes, 6, PPP)),
    // VN-Tag.
    (&[Ether(0x8926)], |bytes| typed(bytes, 4, 6)),
    (&[Ether(0x8847), Ether(0x8848), Protocol(137), UdpPort(6635)], mpls),
    // IPv6 options and routing.
    (&[Protocol(0), Protocol(43), Protocol(60)], |bytes| chained(bytes, 8)),
    // IPsec's authentication header.
    (&[Protocol(51)], |bytes| chained(bytes, 4)),
    (&[Protocol(50)], esp),
    (&[UdpPort(4500)], esp_in_udp),
    (&[Protocol(47), UdpPort(4754)], gre),
    // ERSPAN II and III. Version I has no header, and `gre` knows it.
    (&[Ether(0x88be)], |bytes| after(bytes, 8, ETHERNET)),
    (&[Ether(0x22eb)], |bytes| after(bytes, 12 + 8 * usize::from(bytes.get(11)? & 1), ETHERNET)),
    (&[UdpPort(4789), UdpPort(8472)], vxlan),
    (&[UdpPort(6081)], geneve),
    (&[UdpPort(2152)], gtp_u),
    (&[UdpPort(37008)], tzsp),
    // SCTP in UDP.
    (&[UdpPort(9899)], |bytes| after(bytes, 0, Protocol(132))),
    (&[UdpPort(5060)], |bytes| (*bytes.first()? >= 0xf8 && bytes.len() > 4).then_some(Closed("SigComp"))),
    (&[Ether(0x88e5)], |_| Some(Closed("MACsec"))),
    // ARP, RARP, wake-on-LAN, LLDP, LACP, flow control, 802.1X, PPPoE discovery, PTP, CFM, and the
    // loop tests of switches and of GRE.
    (&[Ether(0x0806), Ether(0x8035), Ether(0x0842), Ether(0x88cc), Ether(0x8809), Ether(0x8808),
       Ether(0x888e), Ether(0x8863), Ether(0x88f7), Ether(0x8902), Ether(0x9000), Ether(0x8899),
       Ether(0)], |_| Some(Housekeeping)),
    // ICMP, IGMP, RSVP, ICMPv6, nothing, EIGRP, OSPF, PIM and VRRP.
    (&[Protocol(1), Protocol(2), Protocol(46), Protocol(58), Protocol(59), Protocol(88),
       Protocol(89), Protocol(103), Protocol(112)], |_| Some(Housekeeping)),
];

impl Kind {
    pub fn opener(self) -> Option<Open> {
        WRAPPINGS.iter().find(|(kinds, _)| kinds.contains(&self)).map(|(_, open)| *open)
    }

    /// As Wireshark would have it looked up.
    pub fn name(self) -> String {
        match self {
            Link(number) => format!("link type {number}"),
            Ether(number) => format!("EtherType {number:#06x}"),
            Protocol(number) => format!("IP protocol {number}"),
            UdpPort(number) => format!("UDP port {number}"),
            Ip => "IP".into(),
        }
    }
}

/// A tunnel that the table lacks, or one on a port of the site's own, shows by an IP packet that
/// starts soon and fills the rest exactly.
pub fn ip_packet_within(bytes: &[u8]) -> Option<&[u8]> {
    const LONGEST_HEADER: usize = 128;
    let holds_calls = |protocol: &u8| matches!(protocol, 6 | 17 | 44 | 50 | 132);
    let is_packet = |packet: &&[u8]| match **packet {
        [0x45, _, high, low, _, _, _, _, _, ref protocol, ..] => {
            usize::from(u16::from_be_bytes([high, low])) == packet.len() && holds_calls(protocol)
        }
        [0x60..0x70, _, _, _, high, low, ref protocol, ..] => {
            usize::from(u16::from_be_bytes([high, low])) + 40 == packet.len()
                && holds_calls(protocol)
        }
        _ => false,
    };
    (0..bytes.len().min(LONGEST_HEADER)).map(|at| &bytes[at..]).find(is_packet)
}

fn number(bytes: &[u8], at: usize) -> Option<u16> {
    bytes.get(at..)?.first_chunk().map(|pair| u16::from_be_bytes(*pair))
}

fn after(bytes: &[u8], header: usize, kind: Kind) -> Option<Inside<'_>> {
    Some(Packet(kind, bytes.get(header..)?))
}

/// A header with an EtherType in it.
fn typed(bytes: &[u8], at: usize, header: usize) -> Option<Inside<'_>> {
    match (number(bytes, at)?, bytes.get(header..)?) {
        (kind @ LEAST_ETHER_TYPE.., inner) => Some(Packet(Ether(kind), inner)),
        (_, [0xaa, 0xaa, 3, 0, 0, 0, high, low, inner @ ..]) => {
            Some(Packet(Ether(u16::from_be_bytes([*high, *low])), inner))
        }
        _ => Some(Housekeeping),
    }
}

/// The next protocol, and how many units the header has beyond its first 8 octets.
fn chained(bytes: &[u8], unit: usize) -> Option<Inside<'_>> {
    let [next, length] = *bytes.first_chunk()?;
    after(bytes, 8 + unit * usize::from(length), Protocol(next))
}

/// Its attributes are in the byte order of the host that made the capture.
fn nflog(bytes: &[u8]) -> Option<Inside<'_>> {
    const PAYLOAD: u16 = 9;
    let mut rest = bytes.get(4..)?;
    while let Some(&[a, b, c, d]) = rest.first_chunk() {
        let is_big_endian = c & 0x3f == 0 && d & 0x3f != 0;
        let read = if is_big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
        let length = usize::from(read([a, b])).max(4);
        if read([c, d]) == PAYLOAD {
            return after(rest, 4, Ip);
        }
        rest = rest.get(length.next_multiple_of(4)..)?;
    }
    Some(Housekeeping)
}

/// RFC 1661: the address may be left out, and the protocol cut to one octet.
fn ppp(bytes: &[u8]) -> Option<Inside<'_>> {
    Some(match bytes.strip_prefix(&[0xff, 0x03]).unwrap_or(bytes) {
        [0, 0x21 | 0x57, inner @ ..] | [0x21 | 0x57, inner @ ..] => Packet(Ip, inner),
        [0x02, 0x81, inner @ ..] => Packet(Ether(0x8847), inner),
        [0x80..0xfd, _, ..] => Housekeeping,
        [_, _, ..] => Closed("compressed PPP"),
        _ => return None,
    })
}

/// Nothing says what follows the last label: IP, or Ethernet with or without a control word.
fn mpls(bytes: &[u8]) -> Option<Inside<'_>> {
    let labels = bytes.as_chunks::<4>().0.iter().position(|label| label[2] & 1 == 1)? + 1;
    let inner = &bytes[4 * labels..];
    let is_ethernet_at =
        |start: usize| matches!(number(inner, start + 12), Some(0x0800 | 0x86dd | 0x8100 | 0x88a8));
    let is_whole_ip = ip_packet_within(inner).is_some_and(|packet| packet.len() == inner.len());
    match inner.first()? >> 4 {
        0 if is_ethernet_at(4) => after(inner, 4, ETHERNET),
        4 | 6 if is_whole_ip || !is_ethernet_at(0) => after(inner, 0, Ip),
        _ => after(inner, 0, ETHERNET),
    }
}

fn esp(bytes: &[u8]) -> Option<Inside<'_>> {
    let plain = esp::without_cipher(bytes);
    Some(plain.map_or(Closed("encrypted ESP"), |(next, inner)| Packet(Protocol(next), inner)))
}

/// RFC 3948: keep-alives and key exchange share the port.
fn esp_in_udp(bytes: &[u8]) -> Option<Inside<'_>> {
    if matches!(bytes, [0xff] | [0, 0, 0, 0, ..]) { Some(Housekeeping) } else { esp(bytes) }
}

fn gre(bytes: &[u8]) -> Option<Inside<'_>> {
    const SEQUENCED: u16 = 0x1000;
    let (flags, kind) = (number(bytes, 0)?, Ether(number(bytes, 2)?));
    let is_erspan_1 = kind == Ether(0x88be) && flags & SEQUENCED == 0;
    // A checksum, a key, a sequence number and PPTP's acknowledgement take four octets each.
    let header = 4 + 4 * (flags & 0xb080).count_ones() as usize;
    after(bytes, header, if is_erspan_1 { ETHERNET } else { kind })
}

/// RFC 7348.
fn vxlan(bytes: &[u8]) -> Option<Inside<'_>> {
    after(bytes, 8, ETHERNET).filter(|_| bytes[0] & 0x0c == 0x08 && bytes[7] == 0)
}

/// RFC 8926.
fn geneve(bytes: &[u8]) -> Option<Inside<'_>> {
    let words = bytes.first().filter(|first| **first < 0x40)?;
    typed(bytes, 2, 8 + 4 * usize::from(*words))
}

/// 3GPP TS 29.281 clause 5.
fn gtp_u(bytes: &[u8]) -> Option<Inside<'_>> {
    let (flags, mut header) = match *bytes.first_chunk()? {
        [flags @ 0x30..0x40, 0xff] => (flags, if flags & 7 == 0 { 8 } else { 12 }),
        [0x30..0x40, _] => return Some(Housekeeping),
        _ => return None,
    };
    // Each extension starts with its length in words, and ends by saying whether one follows.
    while flags & 4 != 0 && *bytes.get(header - 1)? != 0 {
        header += 4 * usize::from(*bytes.get(header).filter(|words| **words > 0)?);
    }
    after(bytes, header, Ip)
}

/// In which MikroTik routers mirror: a header, tagged fields, and then the frame.
fn tzsp(bytes: &[u8]) -> Option<Inside<'_>> {
    let mut rest = match bytes {
        [1, 0 | 1, 0, 1, fields @ ..] => fields,
        [1, 0 | 1, 0, _, ..] => return Some(Closed("TZSP of Wi-Fi")),
        _ => return None,
    };
    loop {
        rest = match rest {
            [0, more @ ..] => more,
            [1, frame @ ..] => return Some(Packet(ETHERNET, frame)),
            [_, length, more @ ..] => more.get(usize::from(*length)..)?,
            _ => return None,
        };
    }
}
