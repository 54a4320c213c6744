//! One IAM, in every wrapping and every state of repair.

mod wrappings;

use std::io::{self, Read};
use std::ops::ControlFlow;
use std::time::Duration;

use proptest::prelude::*;

use super::*;
use crate::call::{Flaw, Setup};
use crate::packets::*;
use crate::position::samples::seeded;
use crate::protocol::signalling::{Message, Rules, Signal, Tracker};

/// The calls, and why each unread packet was.
fn calls_from(source: impl Read) -> (Vec<Setup>, Vec<String>) {
    let (mut dissector, mut tracker, mut unread) =
        (Dissector::default(), Tracker::new(Rules::default()), Vec::new());
    let mut receive = |message: Message| {
        unread.extend(tracker.receive(message, Default::default()).err().map(|why| why.to_string()))
    };
    let read = read(source, |frame| {
        match frame {
            Ok(frame) => dissector.frame(&frame, &mut receive),
            Err(why) => receive(Message::damaged(why)),
        }
        ControlFlow::Continue(())
    });
    dissector.finish(Duration::from_secs(1 << 31), &mut receive);
    unread.extend(read.err().map(|_| "no capture".into()));
    let began = tracker.signals().filter_map(|(_, signal)| {
        if let Signal::Began(setup) = signal { Some(setup) } else { None }
    });
    (began.collect(), unread)
}

fn calls(link: u32, frames: &[Vec<u8>]) -> (Vec<Setup>, Vec<String>) {
    calls_from(pcap(link, frames).as_slice())
}

#[track_caller]
fn assert_whole((calls, unread): (Vec<Setup>, Vec<String>), count: usize, what: &str) {
    let is_whole = |call: &Setup| {
        call.warnings().is_empty() && call.gt.as_ref().unwrap().digits() == "46705000111"
    };
    assert!(
        calls.len() == count && calls.iter().all(is_whole) && unread.is_empty(),
        "{what}: {calls:?} {unread:?}"
    );
}

fn invite() -> Vec<u8> {
    sip_i("a", &emergency_iam())
}

fn three_calls() -> Vec<Vec<u8>> {
    (1..=3).map(|cic| over_m3ua(cic.into(), [1, 2], cic, &emergency_iam())).collect()
}

#[test]
fn every_link_tunnel_and_carrier_gives_the_call() {
    let (iam, sip) = (emergency_iam(), ipv4(17, &udp(&invite())));
    let msu = mtp3([1, 2], 7, &iam);
    let on_sctp = |protocol, payload: &[u8]| ipv4(132, &sctp(&chunk(1, 3, protocol, payload)));
    let gre = |header: &[u8], inner: &[u8]| ipv4(47, &[header, inner].concat());
    let by_hep = |kind, payload: &[u8]| ipv4(17, &udp(&hep(kind, "", payload)));
    for (what, link, frame) in [
        ("Ethernet", 1, ethernet(&sip)),
        (
            "two VLAN tags",
            1,
            [&[2; 12][..], &[0x88, 0xa8, 0, 1, 0x81, 0, 0, 2, 8, 0], &sip].concat(),
        ),
        ("Linux cooked", 113, [&[0; 14][..], &[8, 0], &sip].concat()),
        ("Linux cooked 2", 276, [&[8, 0][..], &[0; 18], &sip].concat()),
        ("BSD loopback", 0, [&[2, 0, 0, 0], &sip[..]].concat()),
        ("MTP2", 140, [&[0x80, 0x80, msu.len() as u8], &msu[..], &[0xaa, 0xbb]].concat()),
        ("MTP3", 141, msu.clone()),
        (
            "IPv6 with an option",
            101,
            ipv6(60, &[&[17, 0, 0, 0, 0, 0, 0, 0], &udp(&invite())[..]].concat()),
        ),
        ("IP in IP", 101, ipv6(4, &sip)),
        ("GRE with a key", 101, gre(&[0x20, 0, 8, 0, 0, 0, 0, 1], &sip)),
        ("ERSPAN I", 101, gre(&[0, 0, 0x88, 0xbe], &ethernet(&sip))),
        ("ERSPAN II", 101, gre(&[&[0x10, 0, 0x88, 0xbe][..], &[0; 12]].concat(), &ethernet(&sip))),
        ("ERSPAN III", 101, gre(&[&[0x10, 0, 0x22, 0xeb][..], &[0; 16]].concat(), &ethernet(&sip))),
        ("M3UA", 101, on_sctp(3, &m3ua([1, 2], 7, &iam))),
        ("M3UA with payload id 0", 101, on_sctp(0, &m3ua([1, 2], 7, &iam))),
        ("M2UA with payload id 0", 101, on_sctp(0, &m2ua(&msu))),
        ("M2PA with its id in the wrong order", 101, on_sctp(5 << 24, &m2pa(&msu))),
        ("M2UA", 101, on_sctp(2, &m2ua(&msu))),
        ("M2PA", 101, on_sctp(5, &m2pa(&msu))),
        ("SIP in HEP", 101, by_hep(1, &invite())),
        ("M3UA in HEP", 101, by_hep(9, &m3ua([1, 2], 7, &iam))),
        ("M2PA in HEP on TCP", 101, ipv4(6, &tcp(5, &hep(13, "", &m2pa(&msu))))),
    ] {
        assert_whole(calls(link, &[frame]), 1, what);
    }
    assert_whole(calls_from(pcapng(&three_calls()).as_slice()), 3, "pcapng");
}

#[test]
fn a_pipe_may_deliver_a_byte_at_a_time() {
    struct Drip<'a>(&'a [u8]);
    impl Read for Drip<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.0.read(&mut buffer[..1])
        }
    }
    for capture in [pcap(ETHERNET, &three_calls()), pcapng(&three_calls())] {
        assert_whole(calls_from(Drip(&capture)), 3, "dripped");
    }
}

#[test]
fn an_sctp_chunk_is_a_repeat_only_if_its_tsn_and_payload_both_are() {
    let data = |tsn, cic, isup: &[u8]| chunk(tsn, 3, 3, &m3ua([1, 2], cic, isup));
    let iam = emergency_iam();
    let bundle =
        [data(1, 1, &iam), data(1, 2, &iam), data(2, 1, &rel(16)), data(1, 1, &iam)].concat();
    assert_whole(calls(101, &[ipv4(132, &sctp(&bundle))]), 2, "bundled");
}

#[test]
fn rule_6_an_invite_that_loses_its_end_still_gives_a_call() {
    let (invite, datagram) = (invite(), udp(&invite()));
    for frame in [
        ipv4(6, &tcp(1, &invite[..200])),
        ipv4_fragment(17, 0x2000, &datagram[..200]),
        ipv4(132, &sctp(&chunk(1, 2, 99, &invite[..200]))),
    ] {
        let (calls, unread) = calls(101, &[frame]);
        assert_eq!((calls.len(), unread.len()), (1, 1));
        assert_eq!(calls[0].flaws, [Flaw::CutOff("INVITE".into())]);
    }
}

#[test]
fn a_lost_tcp_segment_costs_only_its_own_message() {
    let (first, second) = (invite(), sip_i("b", &emergency_iam()));
    let frames = [tcp(0, b""), tcp(101, &first[100..]), tcp(1 + first.len() as u32, &second)]
        .map(|it| ipv4(6, &it));
    assert_whole(calls(101, &frames), 1, "after a gap");
}

#[test]
fn an_invite_is_found_after_other_bytes_and_behind_its_turn() {
    for segments in [[tcp(9, b"\0"), tcp(10, &invite())], [tcp(900, b"\r\n"), tcp(10, &invite())]] {
        assert_whole(calls(101, &segments.map(|it| ipv4(6, &it))), 1, "on TCP");
    }
}

#[test]
fn a_packet_from_the_end_of_time_is_read() {
    let (mut dissector, bytes, mut heard) = (Dissector::default(), three_calls().remove(0), 0);
    let frame = Frame { time: Duration::MAX, link: ETHERNET.into(), bytes: &bytes };
    dissector.frame(&frame, &mut |_| heard += 1);
    dissector.finish(frame.time, &mut |_| heard += 1);
    assert_eq!(heard, 1);
}

#[test]
fn a_damaged_record_costs_only_itself_and_a_cut_capture_keeps_its_calls() {
    let frame = three_calls()[0].len();
    let (old, new) = (pcap(ETHERNET, &three_calls()), pcapng(&three_calls()));
    for (capture, second_length) in
        [(old, 24 + 16 + frame + 10), (new, 48 + 32 + frame.next_multiple_of(4) + 5)]
    {
        for wrong in [0x01, 0xff] {
            let mut damaged = capture.clone();
            damaged[second_length] = wrong;
            let (calls, unread) = calls_from(damaged.as_slice());
            assert_eq!((calls.len(), unread.len()), (2, 1), "{unread:?}");
        }
        let (calls, unread) = calls_from(&capture[..capture.len() - 9]);
        assert_eq!((calls.len(), unread), (2, vec!["the capture is cut short".to_owned()]));
    }
}

#[test]
fn what_is_left_unread_is_explained() {
    let unread = |link, frame| calls(link, &[frame]).1.concat();
    assert!(unread(101, ipv4(17, &udp(&hep(0x36, "", b"{}")))).contains("parse_isup()"));
    assert_eq!(unread(101, ipv4(6, &tcp(1, b"OPTIONS /index.html HTTP/1.1\r\n\r\n"))), "");
}

/// Where each piece starts and ends, in any order, and some of them twice.
fn pieces(length: usize) -> impl Strategy<Value = Vec<(usize, usize)>> {
    let cuts = prop::collection::btree_set(1..length / 8, 1..6).prop_map(move |cuts| {
        let cuts: Vec<usize> =
            [0].into_iter().chain(cuts.into_iter().map(|cut| 8 * cut)).chain([length]).collect();
        cuts.windows(2).map(|pair| (pair[0], pair[1])).collect::<Vec<_>>()
    });
    cuts.prop_shuffle().prop_map(|pieces| [&pieces[..1], &pieces].concat())
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn pieces_are_joined_in_any_order(pieces in pieces(invite().len())) {
        let (invite, datagram) = (invite(), udp(&invite()));
        let mut starts: Vec<usize> = pieces.iter().map(|piece| piece.0).collect();
        starts.sort_unstable();
        starts.dedup();
        let frames = |wrap: &dyn Fn(usize, usize, bool) -> Vec<u8>| pieces.iter().map(|&(from, to)| wrap(from, to, to == invite.len())).collect::<Vec<_>>();
        let part = |from: usize, to: usize, is_last| &datagram[from..if is_last { datagram.len() } else { to }];

        let by_ipv4 = frames(&|from, to, is_last| ipv4_fragment(17, (u16::from(!is_last) << 13) | (from as u16 / 8), part(from, to, is_last)));
        let by_ipv6 = frames(&|from, to, is_last| ipv6(44, &[&[17, 0][..], &(from as u16 | u16::from(!is_last)).to_be_bytes(), &[0; 4], part(from, to, is_last)].concat()));
        let by_sctp = frames(&|from, to, is_last| {
            let tsn = (starts.binary_search(&from).unwrap() as u32).wrapping_sub(2);
            ipv4(132, &sctp(&chunk(tsn, u8::from(from == 0) << 1 | u8::from(is_last), 99, &invite[from..to])))
        });
        let by_tcp = frames(&|from, to, _| ipv4(6, &tcp((from as u32).wrapping_sub(99), &invite[from..to])));
        let ends = starts[1..].iter().copied().chain([invite.len()]);
        let by_hep = starts.iter().zip(ends).map(|(from, to)| ipv4(17, &udp(&hep(1, "", &invite[*from..to])))).collect();
        let by_tcp = [vec![ipv4(6, &tcp(100u32.wrapping_neg(), b""))], by_tcp].concat();
        for (what, frames) in [("HEP", by_hep), ("IPv4", by_ipv4), ("IPv6", by_ipv6), ("SCTP", by_sctp), ("TCP", by_tcp)] {
            assert_whole(calls(101, &frames), 1, what);
        }
    }

    #[test]
    fn damage_to_one_packet_leaves_the_next_one_whole(damage in prop::collection::vec((0..400usize, any::<u8>()), 1..8), kind in 0..3usize) {
        let mut frame = [ethernet(&ipv4(17, &udp(&hep(1, "", &invite())))), ethernet(&ipv4(6, &tcp(1, &invite()))), three_calls().remove(0)][kind].clone();
        let length = frame.len();
        damage.into_iter().for_each(|(at, byte)| frame[at % length] = byte);
        let (calls, _) = calls(ETHERNET, &[frame, over_m3ua(9, [8, 9], 9, &iam("701740699", "46705000111", "112"))]);
        prop_assert!(calls.iter().any(|call| call.calling.as_deref() == Some("701740699")));
    }
}
