//! Calls from captures and HEP mirrors.

use std::fs::OpenOptions;
use std::io::Write;
use std::net::{TcpStream, UdpSocket};
use std::process::Command;

use serde_json::json;

use crate::support::packets::*;
use crate::support::*;

pub fn with_hep(network: &Network, signalling: &str, listen: &str) -> Site {
    let site = Site::with(network, &format!("[signalling]\n{signalling}"));
    site.write("pejl.toml", site.read("pejl.toml") + "hep = \"127.0.0.1:0\"\n" + listen);
    site
}

pub fn send(address: &str, packet: &[u8]) {
    UdpSocket::bind("127.0.0.1:0").unwrap().send_to(packet, address).unwrap();
}

#[test]
fn a_mirrored_call_is_positioned_once_and_followed_to_its_release() {
    let network = Network::start();
    let site = with_hep(
        &network,
        "emergency_numbers = [\"112\"]\nareas = { \"379112001\" = \"Stockholm\" }",
        "hep_key = \"k\"",
    );
    let ((mut pty, http), address) = (site.console(), site.address("HEP"));
    let m3ua = |point_codes, cic, isup: &[u8]| hep(9, "k", &m3ua(point_codes, cic, isup));
    let call = m3ua([1, 2], 2, &iam("701740605", "46705000111", "379112001F"));
    let mut stream = TcpStream::connect(&address).unwrap();
    stream
        .write_all(
            &[m3ua([1, 2], 1, &iam("701740699", "46705000111", "701740698")), call.clone()]
                .concat(),
        )
        .unwrap();
    network.next().answer(&circle(40));
    pty.wait_for("379112001 (Stockholm)");
    pty.press("\r");
    pty.wait_for("ringing, taken by");

    send(&address, &call);
    send(&address, &m3ua([2, 1], 2, ANM));
    pty.wait_for("answered, taken by");
    stream.write_all(&m3ua([1, 2], 2, &rel(41))).unwrap();
    pty.wait_for("Released: the network failed");
    assert_eq!(request(&http, "GET /calls", TOKEN, "").1.as_array().unwrap().len(), 1);
    assert!(network.is_unasked());
}

#[test]
fn rule_10_a_mirror_that_is_refused_silent_or_unfiltered_is_on_the_status_line() {
    let network = Network::start();
    let site = with_hep(
        &network,
        "silence_seconds = 1",
        "hep_key = \"k\"\nhep_senders = [\"127.0.0.0/8\"]",
    );
    let ((pty, _), address) = (site.console(), site.address("HEP"));
    pty.wait_for("hep SILENT");
    pty.wait_for("No emergency_numbers are set");
    send(&address, &hep(1, "wrong", &sip_i("a", &emergency_iam())));
    assert!(pty.wait_for("hep FAULT, 1 unread").contains("No calls"));
    assert!(site.run(&["config", "check"]).out.contains("set emergency_numbers"));

    let site = with_hep(&network, "", "hep_senders = [\"192.0.2.7\"]");
    let ((pty, _), address) = (site.console(), site.address("HEP"));
    send(&address, &hep(1, "", &sip_i("a", &emergency_iam())));
    assert!(pty.wait_for("not among hep_senders").contains("No calls"));
    assert!(site.run(&["config", "check"]).out.contains("hep_senders shuts out 127.0.0.1"));
}

#[test]
fn plain_sip_goes_to_the_network_that_the_settings_name() {
    let network = Network::start();
    let site = with_hep(&network, "network = \"Telia\"", "");
    let (_console, address) = (site.console(), site.address("HEP"));
    send(
        &address,
        &hep(
            1,
            "",
            &sip(INVITE, "a", "1 INVITE", "P-Asserted-Identity: <tel:+46701740605>\r\n", b""),
        ),
    );
    assert!(network.next().body.contains(">46701740605</msid>"));
}

fn recording() -> Vec<u8> {
    let frames = [emergency_iam(), rel(16), iam("701740606", "46705000111", "112")];
    pcap(
        ETHERNET,
        &frames
            .iter()
            .zip(0..)
            .map(|(isup, tsn)| over_m3ua(tsn, [1, 2], 1, isup))
            .collect::<Vec<_>>(),
    )
}

#[test]
fn rule_13_calls_from_a_capture_file_are_shown_and_not_positioned() {
    for flags in [&[][..], &["--paced"]] {
        let network = Network::start();
        let site = Site::with(&network, "");
        site.write("old.pcap", recording());
        let pty = Pty::start(&site.command(&[&["--capture", "old.pcap"], flags].concat()), 100, 24);
        let screen = pty.wait_for("capture done");
        assert!(
            ["MISSED", "OVER?", "only p asks"].iter().all(|text| screen.contains(text)),
            "{screen}"
        );
        assert!(network.is_unasked());
    }
}

/// The console at the end of a shell pipeline.
pub fn piped(site: &Site, source: &str) -> Pty {
    let (pejl, mut shell) = (site.command(&[]), Command::new("/bin/sh"));
    shell
        .args(["-c", &format!("{source} | {PEJL} --config pejl.toml --capture -")])
        .current_dir(site.path(""));
    shell
        .envs(pejl.get_envs().map(|(name, value)| (name, value.unwrap())))
        .env("PATH", std::env::var("PATH").unwrap());
    Pty::start(&shell, 100, 24)
}

#[test]
fn a_live_pipe_positions_what_is_live_and_leaves_the_keys_working() {
    let network = Network::start();
    let site = Site::with(&network, "");
    assert!(Command::new("mkfifo").arg(site.path("pipe")).status().unwrap().success());
    let mut pty = piped(&site, "cat pipe");
    let mut pipe = OpenOptions::new().write(true).open(site.path("pipe")).unwrap();
    pipe.write_all(&recording()).unwrap();
    pty.wait_for("+46 70 174 06 06");
    assert!(network.is_unasked(), "rule 13: an old capture is a recording, even in a pipe");

    let now = jiff::Timestamp::now().as_microsecond() as u64;
    pipe.write_all(&pcap_record(now, &over_m3ua(9, [1, 2], 9, &emergency_iam()))).unwrap();
    network.next().answer(&circle(40));
    pty.wait_for("±40 m");
    drop(pipe);
    pty.wait_for("capture FAULT");
    pty.press("q\r");
    assert_eq!(pty.exit_status(), 0);
}

#[test]
fn a_named_pipe_is_read_again_when_its_writer_restarts() {
    let site = Site::with(&Network::start(), "");
    let make_pipe =
        || assert!(Command::new("mkfifo").arg(site.path("pipe")).status().unwrap().success());
    make_pipe();
    let _server = Process::start(&mut site.command(&["serve", "--capture", "pipe"]));
    let address = site.address("HTTP");
    let capture_of = |n: u16| {
        let call =
            over_m3ua(n.into(), [1, 2], n, &iam(&format!("70174061{n}"), "46705000111", "112F"));
        [pcap(ETHERNET, &[]), pcap_record(jiff::Timestamp::now().as_microsecond() as u64, &call)]
            .concat()
    };
    let write = |bytes: &[u8]| {
        let mut pipe = OpenOptions::new().write(true).open(site.path("pipe")).unwrap();
        pipe.write_all(bytes).unwrap();
        pipe
    };
    let wait_for = |calls: usize, ok: bool| {
        eventually(&format!("{calls} calls, and ok to be {ok}"), || {
            let health = request(&address, "GET /health", "", "").1;
            let feed = health["feeds"][0].clone();
            (open_calls(&address).len() == calls && feed["ok"] == ok).then_some(feed)
        })
    };

    drop(write(&capture_of(1)));
    wait_for(1, false);
    let writer = write(&capture_of(2));
    wait_for(2, true);
    // The next writer is there before this one has gone.
    let next = write(&capture_of(3));
    assert_eq!(wait_for(3, true)["unread"], 0);
    drop((writer, next));
    wait_for(3, false);

    drop(write(b"tcpdump: eth1: No such device"));
    std::fs::remove_file(site.path("pipe")).unwrap();
    make_pipe();
    let _writer = write(&capture_of(4));
    wait_for(4, true);
}

#[test]
fn decode_gives_each_call_once_and_counts_what_it_could_not_read() {
    let site = Site::bare();
    let late = [&[0x04, 0x03, 0x00, 1, 0x0a][..], &number(3, 0x13, "701740607"), &[0]].concat();
    let more =
        [over_m3ua(7, [1, 2], 4, &iam("", "", "112")), over_m3ua(8, [1, 2], 4, &late), vec![0; 9]];
    site.write("calls", [recording(), pcap(ETHERNET, &more).split_off(24)].concat());
    let ran = site.run(&["decode", "--json", "calls"]);
    let numbers: Vec<_> = ran.json().iter().map(|call| call["a_number"].clone()).collect();
    assert_eq!(numbers, ["46701740605", "46701740606", "46701740607"]);
    assert!(ran.status == 0 && ran.err.contains("1 packet could not be read"), "{}", ran.err);
    assert!(site.run(&["decode", "calls"]).out.contains("Location Number           46705000111"));
    assert_eq!(site.run(&["--capture", "missing"]).status, 1);
}

#[test]
fn rule_6_a_call_from_before_a_restart_is_still_answered_and_released() {
    let network = Network::start();
    let site = with_hep(&network, "", "");
    let isup = |point_codes, cic, isup: &[u8]| hep(9, "", &m3ua(point_codes, cic, isup));
    let in_sip = |start, call_id, cseq| hep(1, "", &sip(start, call_id, cseq, "", b""));
    let mirror = |packets: &[Vec<u8>]| {
        TcpStream::connect(site.address("HEP")).unwrap().write_all(&packets.concat()).unwrap();
    };
    let wait_for = |http: &str, expected: serde_json::Value| {
        eventually(&expected.to_string(), || {
            let calls = open_calls(http).into_iter().map(|it| json!([it["line"], it["ending"]]));
            let calls: serde_json::Value = calls.collect();
            (calls == expected).then_some(())
        })
    };

    let (server, http) = site.serve();
    mirror(&[
        isup([1, 2], 1, &emergency_iam()),
        isup([2, 1], 1, ANM),
        isup([1, 2], 2, &iam("701740606", "46705000111", "112F")),
        in_sip(INVITE, "a", "1 INVITE"),
        in_sip(INVITE, "b", "1 INVITE"),
    ]);
    let ringing = json!(["ringing", null]);
    wait_for(&http, json!([["answered", null], ringing, ringing, ringing]));
    drop(server);

    let (_server, http) = site.serve();
    mirror(&[
        isup([1, 2], 1, &rel(16)),
        isup([2, 1], 2, ANM),
        isup([1, 2], 3, &rel(16)),
        in_sip("SIP/2.0 200 OK", "a", "1 INVITE"),
        in_sip(BYE, "a", "2 BYE"),
        in_sip("SIP/2.0 486 Busy Here", "b", "1 INVITE"),
        isup([1, 2], 1, &emergency_iam()),
    ]);
    let expected = json!([
        ["answered", "Released: an ordinary hang-up (cause 16), from the caller's side."],
        ["answered", null],
        ["answered", "Released: from the caller's side."],
        ["ringing", "Released: busy here (SIP 486), from the centre's side."],
        ringing,
    ]);
    wait_for(&http, expected);
}

#[test]
fn a_call_that_has_gone_on_from_its_first_leg_is_not_released_with_that_circuits_next_call() {
    let network = Network::start();
    let site = with_hep(&network, "emergency_numbers = [\"112\"]", "");
    let (_server, http) = site.serve();
    let isup = |point_codes, cic, isup: &[u8]| hep(9, "", &m3ua(point_codes, cic, isup));
    let packets = [
        isup([2, 3], 7, &emergency_iam()),
        isup([1, 2], 1, &emergency_iam()),
        isup([3, 2], 7, &rel(17)),
        isup([2, 3], 7, &iam("701740699", "46705000111", "701740698")),
        isup([2, 3], 7, &rel(16)),
        // An emergency call on the circuit has all that came before it dealt with.
        isup([2, 3], 7, &iam("701740606", "46705000111", "112F")),
    ];
    TcpStream::connect(site.address("HEP")).unwrap().write_all(&packets.concat()).unwrap();
    let calls =
        eventually("two calls", || Some(open_calls(&http)).filter(|calls| calls.len() == 2));
    assert_eq!(calls[0]["hung_up"], json!(null));
}

#[test]
fn rule_6_a_carrier_that_cannot_be_read_is_named_on_the_status_line_and_by_decode() {
    let msu = mtp3([1, 2], 7, &emergency_iam());
    let extended = [&[0x34, 0x82, 0x35, 0x82, msu.len() as u8, 0], &msu[..]].concat();
    let network = Network::start();
    let site = Site::with(&network, "[signalling]\nemergency_numbers = [\"112\"]");
    site.write("link.pcap", pcap(140, &[extended.clone(), extended]));
    let decoded = site.run(&["decode", "link.pcap"]);
    assert!(decoded.status == 1 && decoded.err.contains("2 because it comes in MTP2 extended"));

    assert!(Command::new("mkfifo").arg(site.path("pipe")).status().unwrap().success());
    let pty = piped(&site, "cat link.pcap pipe");
    let _pipe = OpenOptions::new().write(true).open(site.path("pipe")).unwrap();
    pty.wait_for("capture FAULT, 2 unread: MTP2 extended");
    let health = request(&site.address("HTTP"), "GET /health", "", "").1;
    assert_eq!(
        (&health["ok"], &health["feeds"][0]["unread_carrier"]),
        (&json!(false), &json!("MTP2 extended"))
    );
}
