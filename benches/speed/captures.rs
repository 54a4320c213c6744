//! `pejl decode` beside tshark, on the same captures.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::process::Command;

use crate::measure::{compare, median, run};
use crate::support::PEJL;
use crate::support::packets::*;

const CALLS: u32 = 100_000;
/// Each call is released this many calls after it began.
const AT_ONCE: u32 = 2_000;

fn iam_of(call: u32) -> Vec<u8> {
    iam(&format!("7017406{:02}", 5 + call % 95), &format!("467075{call:09}"), "112F")
}

/// The frames that set a call up, and those that end it: five in all.
type Dialect = fn(u32) -> [Vec<Vec<u8>>; 2];

fn m3ua_call(call: u32) -> [Vec<Vec<u8>>; 2] {
    let frame = |step, point_codes, isup: &[u8]| {
        over_m3ua(5 * call + step, point_codes, (call % 4_000) as u16, isup)
    };
    [
        vec![frame(0, [1, 2], &iam_of(call)), frame(1, [2, 1], ACM), frame(2, [2, 1], ANM)],
        vec![frame(3, [1, 2], &rel(16)), frame(4, [2, 1], RLC)],
    ]
}

fn sip_i_call(call: u32) -> [Vec<Vec<u8>>; 2] {
    let (id, frame) =
        (format!("{call}@gw.example"), |message: Vec<u8>| ethernet(&ipv4(17, &udp(&message))));
    let plain = |start, cseq| frame(sip(start, &id, cseq, "", b""));
    [
        vec![
            frame(sip_i(&id, &iam_of(call))),
            plain("SIP/2.0 200 OK", "1 INVITE"),
            plain("ACK sip:112@psap.example SIP/2.0", "1 ACK"),
        ],
        vec![plain(BYE, "2 BYE"), plain("SIP/2.0 200 OK", "2 BYE")],
    ]
}

fn write(path: &str, dialect: Dialect, calls: u32) {
    let mut file = BufWriter::new(File::create(path).unwrap());
    file.write_all(&pcap_header(ETHERNET)).unwrap();
    for turn in 0..calls + AT_ONCE {
        let [begun, _] = if turn < calls { dialect(turn) } else { Default::default() };
        let [_, ended] = turn.checked_sub(AT_ONCE).map(dialect).unwrap_or_default();
        let time = 1_767_225_600_000_000 + u64::from(turn) * 10_000;
        begun
            .iter()
            .chain(&ended)
            .for_each(|frame| file.write_all(&pcap_record(time, frame)).unwrap());
    }
}

pub fn measure() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("calls.pcap").display().to_string();
    let ours = [PEJL, "decode", "--json", &path];
    let fields =
        ["-T", "fields", "-e", "isup.calling", "-e", "isup.called", "-e", "isup.location_number"];
    let theirs =
        [&["tshark", "-n", "-r", &path, "-Y", "isup.message_type == 1"], &fields[..]].concat();
    for (name, dialect) in [("M3UA", m3ua_call as Dialect), ("SIP-I", sip_i_call)] {
        write(&path, dialect, CALLS);
        let printed = Command::new(PEJL).args(&ours[1..]).output().unwrap().stdout;
        assert_eq!(printed.iter().filter(|byte| **byte == b'\n').count(), CALLS as usize);
        let (runs, peer): (Vec<_>, _) = ((0..5).map(|_| run(&ours)).collect(), run(&theirs));
        let memory = median(runs.iter().map(|run| run.1).collect());
        compare(
            &format!("{name}, {CALLS} calls"),
            "ms",
            median(runs.iter().map(|run| run.0).collect()),
            ("tshark", peer.0),
        );
        compare("its peak memory", "MiB", memory, ("tshark", peer.1));
        write(&path, dialect, 10 * CALLS);
        compare("memory, ten times the calls", "MiB", run(&ours).1, ("before", memory));
    }
}
