//! Signalling written byte by byte, independently of the code that reads it.

pub mod msd;

pub const ETHERNET: u32 = 1;
pub const ACM: &[u8] = &[0x06, 0x16, 0x14, 0x00];
pub const ANM: &[u8] = &[0x09, 0x00];
pub const RLC: &[u8] = &[0x10, 0x00];

pub fn rel(cause: u8) -> Vec<u8> {
    vec![0x0c, 0x02, 0x00, 0x02, 0x80, 0x80 | cause]
}

/// A length, two header octets and packed digits.
pub fn number(nature: u8, flags: u8, digits: &str) -> Vec<u8> {
    let nibbles: Vec<u8> = digits.chars().map(|digit| digit.to_digit(16).unwrap() as u8).collect();
    let packed: Vec<u8> =
        nibbles.chunks(2).map(|pair| pair[0] | pair.get(1).unwrap_or(&0) << 4).collect();
    [&[packed.len() as u8 + 2, nature | (nibbles.len() as u8) << 7, flags], &packed[..]].concat()
}

/// An empty national number or GT is left out.
pub fn iam(calling: &str, gt: &str, called: &str) -> Vec<u8> {
    let called = number(3, 0x90, called);
    let optional = |code: u8, nature, flags, digits: &str| {
        if digits.is_empty() {
            vec![]
        } else {
            [vec![code], number(nature, flags, digits)].concat()
        }
    };
    [
        vec![1, 0, 0x60, 1, 0x0a, 0, 2, called.len() as u8 + 1],
        called,
        optional(0x0a, 3, 0x13, calling),
        optional(0x3f, 4, 0x17, gt),
        vec![0],
    ]
    .concat()
}

pub fn emergency_iam() -> Vec<u8> {
    iam("701740605", "46705000111", "112F")
}

/// From the first point code to the second.
pub fn mtp3([from, to]: [u32; 2], cic: u16, isup: &[u8]) -> Vec<u8> {
    [&[0x85][..], &(to | from << 14).to_le_bytes(), &cic.to_le_bytes(), isup].concat()
}

fn padded(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.resize(bytes.len().next_multiple_of(4), 0);
    bytes
}

fn tagged(tag: u16, value: &[u8]) -> Vec<u8> {
    padded([&tag.to_be_bytes(), &(value.len() as u16 + 4).to_be_bytes(), value].concat())
}

fn sigtran(class: u8, body: &[u8]) -> Vec<u8> {
    [&[1, 0, class, 1], &(body.len() as u32 + 8).to_be_bytes(), body].concat()
}

pub fn m3ua([from, to]: [u32; 2], cic: u16, isup: &[u8]) -> Vec<u8> {
    let data =
        [&from.to_be_bytes()[..], &to.to_be_bytes(), &[5, 2, 0, 0], &cic.to_le_bytes(), isup]
            .concat();
    sigtran(1, &[tagged(0x0006, &[0, 0, 0, 1]), tagged(0x0210, &data)].concat())
}

pub fn m2ua(mtp3: &[u8]) -> Vec<u8> {
    sigtran(6, &tagged(0x0300, mtp3))
}

pub fn m2pa(mtp3: &[u8]) -> Vec<u8> {
    sigtran(11, &[&[0; 9], mtp3].concat())
}

/// `flags` is 3 for a whole message, 2 for its first fragment and 1 for its last.
pub fn chunk(tsn: u32, flags: u8, protocol: u32, payload: &[u8]) -> Vec<u8> {
    tagged(
        flags.into(),
        &[&tsn.to_be_bytes()[..], &[0; 4], &protocol.to_be_bytes(), payload].concat(),
    )
}

pub fn sctp(chunks: &[u8]) -> Vec<u8> {
    [&[0x0b, 0x59, 0x0b, 0x59, 0, 0, 0, 7, 0, 0, 0, 0], chunks].concat()
}

pub fn udp(payload: &[u8]) -> Vec<u8> {
    [&[0x13, 0xc4, 0x13, 0xc4][..], &(payload.len() as u16 + 8).to_be_bytes(), &[0, 0], payload]
        .concat()
}

pub fn tcp(sequence: u32, payload: &[u8]) -> Vec<u8> {
    let flags = if payload.is_empty() { 0x02 } else { 0x18 };
    [
        &[0x9c, 0x40, 0x13, 0xc4][..],
        &sequence.to_be_bytes(),
        &[0, 0, 0, 0, 0x50, flags, 0xff, 0xff, 0, 0, 0, 0],
        payload,
    ]
    .concat()
}

/// `fragment` is the flags and the offset.
pub fn ipv4_fragment(protocol: u8, fragment: u16, payload: &[u8]) -> Vec<u8> {
    let (length, hosts) = (payload.len() as u16 + 20, [192, 0, 2, 1, 192, 0, 2, 2]);
    [
        &[0x45, 0][..],
        &length.to_be_bytes(),
        &[0, 9],
        &fragment.to_be_bytes(),
        &[64, protocol, 0, 0],
        &hosts,
        payload,
    ]
    .concat()
}

pub fn ipv4(protocol: u8, payload: &[u8]) -> Vec<u8> {
    ipv4_fragment(protocol, 0, payload)
}

pub fn ipv6(protocol: u8, payload: &[u8]) -> Vec<u8> {
    [
        &[0x60, 0, 0, 0][..],
        &(payload.len() as u16).to_be_bytes(),
        &[protocol, 64],
        &[0xfd; 32],
        payload,
    ]
    .concat()
}

pub fn ethernet(packet: &[u8]) -> Vec<u8> {
    [&[2; 12][..], if packet[0] >> 4 == 6 { &[0x86, 0xdd] } else { &[0x08, 0x00] }, packet].concat()
}

/// A whole Ethernet frame.
pub fn over_m3ua(tsn: u32, point_codes: [u32; 2], cic: u16, isup: &[u8]) -> Vec<u8> {
    ethernet(&ipv4(132, &sctp(&chunk(tsn, 3, 3, &m3ua(point_codes, cic, isup)))))
}

pub fn hep(kind: u8, key: &str, payload: &[u8]) -> Vec<u8> {
    let chunk = |kind: u8, value: &[u8]| {
        [&[0, 0, 0, kind], &(value.len() as u16 + 6).to_be_bytes()[..], value].concat()
    };
    let chunks = [
        chunk(15, payload),
        chunk(3, &[192, 0, 2, 1]),
        chunk(4, &[192, 0, 2, 2]),
        chunk(11, &[kind]),
        chunk(14, key.as_bytes()),
    ]
    .concat();
    [b"HEP3", &(chunks.len() as u16 + 6).to_be_bytes()[..], &chunks].concat()
}

/// SIP in HEP, with the mirror's own date on it.
pub fn hep_dated(seconds: u32, sip: &[u8]) -> Vec<u8> {
    let mut packet = [&hep(1, "", sip), &[0, 0, 0, 9, 0, 10][..], &seconds.to_be_bytes()].concat();
    let length = packet.len() as u16;
    packet[4..6].copy_from_slice(&length.to_be_bytes());
    packet
}

/// `more` is whole header lines.
pub fn sip(start: &str, call_id: &str, cseq: &str, more: &str, body: &[u8]) -> Vec<u8> {
    let head = format!(
        "{start}\r\nVia: SIP/2.0/UDP 192.0.2.1;branch=z9hG4bK{call_id}\r\n{more}From: <sip:anonymous@gw.example>;tag=a\r\n\
         To: <sip:112@psap.example>\r\nCall-ID: {call_id}\r\nCSeq: {cseq}\r\nContent-Length: {}\r\n\r\n",
        body.len()
    );
    [head.as_bytes(), body].concat()
}

pub const INVITE: &str = "INVITE sip:112@psap.example SIP/2.0";
pub const BYE: &str = "BYE sip:112@psap.example SIP/2.0";

pub fn sip_i(call_id: &str, iam: &[u8]) -> Vec<u8> {
    let sdp = "--b\r\nContent-Type: application/sdp\r\n\r\nv=0\r\no=- 1 1 IN IP4 192.0.2.1\r\ns=-\r\nt=0 0\r\n\r\n";
    let body = [
        sdp.as_bytes(),
        b"--b\r\nContent-Type: application/ISUP;version=itu-t92+\r\n\r\n",
        iam,
        b"\r\n--b--\r\n",
    ]
    .concat();
    sip(INVITE, call_id, "1 INVITE", "Content-Type: multipart/mixed;boundary=b\r\n", &body)
}

pub fn pcap_header(link: u32) -> Vec<u8> {
    [0xa1b2_c3d4, 0x0004_0002, 0, 0, 262_144, link].map(u32::to_le_bytes).concat()
}

pub fn pcap_record(microseconds: u64, frame: &[u8]) -> Vec<u8> {
    let fields = [
        (microseconds / 1_000_000) as u32,
        (microseconds % 1_000_000) as u32,
        frame.len() as u32,
        frame.len() as u32,
    ];
    [&fields.map(u32::to_le_bytes).concat(), frame].concat()
}

/// From 2026-01-01, with 10 ms between frames.
pub fn pcap(link: u32, frames: &[Vec<u8>]) -> Vec<u8> {
    let records = frames
        .iter()
        .zip(0..)
        .flat_map(|(frame, n)| pcap_record(1_767_225_600_000_000 + 10_000 * n, frame));
    pcap_header(link).into_iter().chain(records).collect()
}

/// Big-endian, which [`pcap`] is not.
pub fn pcapng(frames: &[Vec<u8>]) -> Vec<u8> {
    let block = |kind: u32, fields: &[u32], data: &[u8]| {
        let body = padded(
            [&fields.iter().flat_map(|field| field.to_be_bytes()).collect::<Vec<_>>(), data]
                .concat(),
        );
        let length = (body.len() as u32 + 12).to_be_bytes();
        [&kind.to_be_bytes()[..], &length, &body, &length].concat()
    };
    let start = [
        block(0x0a0d_0d0a, &[0x1a2b_3c4d, 0x0001_0000, !0, !0], &[]),
        block(1, &[ETHERNET << 16, 0], &[]),
    ];
    let packets = frames
        .iter()
        .map(|frame| block(6, &[0, 411_464, 0, frame.len() as u32, frame.len() as u32], frame));
    start.into_iter().chain(packets).flatten().collect()
}
