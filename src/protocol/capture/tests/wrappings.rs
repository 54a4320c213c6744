//! Tags, tunnels and mirrors: each gives its call, or is counted by name.

use super::{assert_whole, calls, invite};
use crate::packets::*;

const RAW_IP: u32 = 101;

fn packet() -> Vec<u8> {
    ipv4(17, &udp(&invite()))
}

fn frame(ether_type: u16, parts: &[&[u8]]) -> Vec<u8> {
    [&[2; 12][..], &ether_type.to_be_bytes(), &parts.concat()].concat()
}

fn to_port(port: u16, parts: &[&[u8]]) -> Vec<u8> {
    let mut datagram = udp(&parts.concat());
    datagram[2..4].copy_from_slice(&port.to_be_bytes());
    ipv4(17, &datagram)
}

fn esp(vector: usize, next: u8, inner: &[u8], check: usize) -> Vec<u8> {
    let start = [0, 0, 1, 0, 0, 0, 0, 1];
    [&start[..], &vec![0x77; vector], inner, &[1, 2, 3, 3, next], &vec![0xee; check]].concat()
}

fn websocket(first: u8, mask: Option<[u8; 4]>, payload: &[u8]) -> Vec<u8> {
    let masked = payload.iter().zip(mask.unwrap_or_default().into_iter().cycle());
    let flag = u8::from(mask.is_some()) << 7;
    let length = match payload.len() {
        short @ ..126 => vec![flag | short as u8],
        long => [&[flag | 126][..], &(long as u16).to_be_bytes()].concat(),
    };
    let payload = masked.map(|(byte, mask)| byte ^ mask).collect();
    [vec![first], length, mask.map(Vec::from).unwrap_or_default(), payload].concat()
}

fn stream(segments: &[&[u8]]) -> Vec<Vec<u8>> {
    let mut next = 1;
    let mut segment = |bytes: &[u8]| {
        next += bytes.len() as u32;
        ipv4(6, &tcp(next - bytes.len() as u32, bytes))
    };
    segments.iter().map(|bytes| segment(bytes)).collect()
}

/// Each has bytes after its IP packet, so that only its own entry in the table can open it.
#[test]
fn every_tag_and_tunnel_gives_the_call() {
    let (ip, datagram) = (&[packet(), vec![0; 4]].concat(), &udp(&invite()));
    let (ether, ip6) = (&ethernet(ip), &[ipv6(17, datagram), vec![0; 4]].concat());
    let labels: &[u8] = &[0, 1, 0, 64, 0, 2, 1, 64];
    let nflog = |order: fn(u16) -> [u8; 2]| {
        let attribute = |length: usize, kind| [order(length as u16 + 4), order(kind)].concat();
        [&[2, 0, 0, 5], &attribute(1, 10)[..], &[0; 4], &attribute(ip.len(), 9), ip].concat()
    };
    let on_sctp = sctp(&chunk(1, 3, 3, &m3ua([1, 2], 7, &emergency_iam())));
    let gtp_extension: &[u8] = &[0x34, 0xff, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0x85, 1, 0x10, 9, 0];
    for (what, link, bytes) in [
        ("MPLS", ETHERNET, frame(0x8847, &[labels, ip])),
        ("MPLS of IPv6", ETHERNET, frame(0x8847, &[labels, ip6])),
        ("an MPLS pseudowire", ETHERNET, frame(0x8847, &[labels, &[0; 4], ether])),
        ("one with no control word", ETHERNET, frame(0x8847, &[labels, &[0x44], &ether[1..]])),
        ("PPPoE", ETHERNET, frame(0x8864, &[&[0x11, 0, 0, 1, 0, 0, 0, 0x57], ip6])),
        ("VN-Tag and VLAN", ETHERNET, frame(0x8926, &[&[0, 1, 0, 2, 0x81, 0, 0, 7, 8, 0], ip])),
        ("SNAP", ETHERNET, frame(500, &[&[0xaa, 0xaa, 3, 0, 0, 0, 8, 0], ip])),
        ("NFLOG", 239, nflog(u16::to_le_bytes)),
        ("big-endian NFLOG", 239, nflog(u16::to_be_bytes)),
        ("VXLAN", RAW_IP, to_port(4789, &[&[8, 0, 0, 0, 0, 0, 9, 0], ether])),
        ("Geneve", RAW_IP, to_port(6081, &[&[1, 0, 0x65, 0x58], &[0; 8], ether])),
        ("GTP-U", RAW_IP, to_port(2152, &[&[0x30, 0xff, 0, 0, 0, 0, 0, 1], ip])),
        ("GTP-U with an extension", RAW_IP, to_port(2152, &[gtp_extension, ip6])),
        ("TZSP", RAW_IP, to_port(37008, &[&[1, 0, 0, 1, 0, 40, 2, 1, 1, 1], ether])),
        ("SCTP in UDP", RAW_IP, to_port(9899, &[&on_sctp])),
        ("AH", RAW_IP, ipv4(51, &[&[17, 4][..], &[0; 22], datagram].concat())),
        ("ESP", RAW_IP, ipv4(50, &esp(0, 17, datagram, 12))),
        ("ESP of TCP", RAW_IP, ipv6(50, &esp(0, 6, &tcp(1, &invite()), 16))),
        ("an ESP tunnel under GMAC", RAW_IP, ipv4(50, &esp(8, 4, &packet(), 16))),
        ("ESP in UDP", RAW_IP, to_port(4500, &[&esp(0, 17, datagram, 12)])),
    ] {
        assert_whole(calls(link, &[bytes]), 1, what);
    }
}

#[test]
fn rule_6_a_wrapping_that_the_table_lacks_is_opened_by_the_ip_packet_in_it() {
    for (what, link, bytes) in [
        ("a port", RAW_IP, to_port(250, &[&[8, 0, 0, 0, 0, 0, 9, 0], &ethernet(&packet())])),
        ("an EtherType", ETHERNET, frame(0x88e7, &[&[0; 4], &ethernet(&packet())])),
        ("a link type", 104, [&[0x0f, 0, 8, 0], &packet()[..]].concat()),
    ] {
        assert_whole(calls(link, &[bytes]), 1, what);
    }
}

#[test]
fn the_older_versions_of_hep_give_the_call() {
    let (ipv4_ends, time) = ([192, 0, 2, 1, 192, 0, 2, 2], [0, 0, 0, 0x6b, 0, 0, 0, 0, 7, 0]);
    for header in [
        [&[1, 16, 2, 17, 0, 1, 0, 2][..], &ipv4_ends].concat(),
        [&[2, 16, 2, 17, 0, 1, 0, 2][..], &ipv4_ends, &time].concat(),
        [&[2, 40, 10, 6, 0, 1, 0, 2][..], &[0xfd; 32], &time, &[0xcc, 0xcc]].concat(),
    ] {
        assert_whole(calls(RAW_IP, &[to_port(9060, &[&header, &invite()])]), 1, "HEP");
    }
}

#[test]
fn a_hep_packet_may_hold_the_end_of_one_message_and_the_start_of_the_next() {
    let both = [invite(), sip_i("b", &emergency_iam())].concat();
    for cut in [3, 40, invite().len() + 2, invite().len() + 90] {
        let frames = [&both[..cut], &both[cut..]].map(|it| ipv4(17, &udp(&hep(1, "", it))));
        assert_whole(calls(RAW_IP, &frames), 2, &format!("cut at {cut}"));
    }
}

#[test]
fn websocket_gives_the_call_however_it_is_framed() {
    let (invite, mask) = (invite(), Some([9, 8, 7, 6]));
    let whole = websocket(0x81, mask, &invite);
    let fragments = [
        websocket(0x02, mask, &invite[..60]),
        websocket(0x89, mask, b"ping"),
        websocket(0x80, Some([1, 1, 2, 3]), &invite[60..]),
    ];
    let handshake = b"GET / HTTP/1.1\r\nHost: psap.example\r\nUpgrade: websocket\r\n\r\n";
    for (what, frames) in [
        ("after its handshake", stream(&[&[&handshake[..], &whole].concat()])),
        ("in three segments", stream(&[&whole[..5], &whole[5..200], &whole[200..]])),
        ("after a keep-alive", stream(&[&websocket(0x81, mask, b"\r\n\r\n"), &whole])),
        ("unmasked", stream(&[&websocket(0x81, None, &invite)])),
        ("in fragments", stream(&[&fragments.concat()])),
    ] {
        assert_whole(calls(RAW_IP, &frames), 1, what);
    }
}

#[test]
fn rule_6_what_cannot_be_opened_is_named() {
    let msu = mtp3([1, 2], 7, &emergency_iam());
    let extended = [&[0x34, 0x82, 0x35, 0x82, msu.len() as u8, 0], &msu[..]].concat();
    let noise: Vec<u8> = (0..200u32).map(|n| (n * n * 31 + n * 7) as u8).collect();
    let mut tls = tcp(1, &[&[0x17, 3, 3, 0, 200], &noise[..]].concat());
    tls[3] += 1;
    for (name, link, bytes) in [
        ("MTP2 extended", 140, extended.clone()),
        ("MTP2 extended", 139, [&[0, 1, 0, 0], &extended[..]].concat()),
        ("link type 105", 105, noise.clone()),
        ("EtherType 0x1234", ETHERNET, frame(0x1234, &[&noise])),
        ("IP protocol 99", RAW_IP, ipv4(99, &noise)),
        ("UDP port 7000", RAW_IP, to_port(7000, &[b"own header", &invite()])),
        ("SigComp", RAW_IP, to_port(5060, &[&[0xf9], &noise])),
        ("encrypted ESP", RAW_IP, ipv4(50, &noise)),
        ("SIP over TLS", RAW_IP, ipv4(6, &tls)),
        ("compressed WebSocket", RAW_IP, stream(&[&websocket(0xc1, None, &noise)]).remove(0)),
        ("SCTP I-DATA", RAW_IP, ipv4(132, &sctp(&[64, 3, 0, 8, 0, 0, 0, 0]))),
    ] {
        let said = format!("it comes in {name}, which Pejl cannot read");
        assert_eq!(calls(link, &[bytes]), (vec![], vec![said]));
    }
}

#[test]
fn housekeeping_and_speech_are_neither_calls_nor_unread() {
    for bytes in [
        frame(0x0806, &[&[0; 28]]),
        frame(38, &[&[0x42, 0x42, 3], &[0; 35]]),
        ethernet(&ipv4(1, &[&[3, 3, 0, 0, 0, 0, 0, 0], &packet()[..]].concat())),
        ethernet(&to_port(37008, &[&[0x80, 8], &[0xd5; 170]])),
        ethernet(&to_port(4500, &[&[0xff]])),
    ] {
        assert_eq!(calls(ETHERNET, &[bytes]), (vec![], vec![]));
    }
}
