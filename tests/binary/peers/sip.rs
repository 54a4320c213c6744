//! A SIP-I call from SIPp through Kamailio, by each of the recipes in `docs/signalling.md`.

use std::net::UdpSocket;
use std::process::Command;

use crate::signalling::{piped, with_hep};
use crate::support::*;

const MIRROR: &str = include_str!("../../../config/kamailio-mirror.cfg");
const SCENARIO: &str = include_str!("call.xml");

fn free_port() -> u16 {
    UdpSocket::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port()
}

fn wait_until_bound(port: u16) {
    let bound = format!("0100007F:{port:04X}");
    eventually("a peer's port", || std::fs::read_to_string("/proc/net/udp").unwrap().find(&bound));
}

/// Places one call to a port, and waits for it to end.
fn sipp(site: &Site, answering: u16, through: u16) {
    site.write("call.xml", SCENARIO);
    site.write("iam.bin", packets::emergency_iam());
    let sipp = |port: u16| {
        let mut command = Command::new("sipp");
        command.args([
            "-i",
            "127.0.0.1",
            "-ci",
            "127.0.0.1",
            "-p",
            &port.to_string(),
            "-m",
            "1",
            "-nostdin",
            "-timeout",
            "60s",
        ]);
        command.current_dir(site.path(""));
        command
    };
    let _centre = Process::start(sipp(answering).args(["-sn", "uas"]));
    wait_until_bound(answering);
    let caller = sipp(free_port())
        .args(["-sf", "call.xml", &format!("127.0.0.1:{through}")])
        .output()
        .unwrap();
    assert!(caller.status.success(), "{}", String::from_utf8_lossy(&caller.stderr));
}

fn positioned_and_released(site: &Site, network: &Network, pty: &Pty, call: impl FnOnce() + Send) {
    std::thread::scope(|scope| {
        scope.spawn(call);
        let asked = network.next();
        assert!(asked.body.contains("<vmscno>46705000111</vmscno>"));
        asked.answer(&circle(40));
    });
    pty.wait_for("±40 m");
    pty.wait_for("Released: from the caller's side");
    let calls = request(&site.address("HTTP"), "GET /calls", TOKEN, "").1;
    assert!(calls.as_array().unwrap().len() == 1 && calls[0]["line"] == "answered", "{calls}");
}

#[test]
#[ignore = "needs SIPp and Kamailio"]
fn kamailio_mirrors_a_call_as_hep() {
    let network = Network::start();
    let site = with_hep(&network, "emergency_numbers = [\"112\"]", "hep_key = \"change me\"");
    let ((pty, _), hep) = (site.console(), site.address("HEP"));
    let (proxy, centre) = (free_port(), free_port());
    let start = format!(
        "log_stderror=yes\nchildren=1\ndisable_tcp=yes\ndns=no\nrev_dns=no\nauto_aliases=no\nlisten=udp:127.0.0.1:{proxy}\nloadmodule \"tm.so\"\nloadmodule \"sl.so\"\nloadmodule \"pv.so\""
    );
    let mirror = MIRROR.replace("127.0.0.1:9060", &hep);
    site.write(
        "kamailio.cfg",
        format!(
            "#!KAMAILIO\n{start}\n{mirror}\nrequest_route {{ forward(\"127.0.0.1\", {centre}); }}\n"
        ),
    );
    let _proxy = Process::start(
        Command::new("/usr/sbin/kamailio")
            .args(["-DD", "-f"])
            .arg(site.path("kamailio.cfg"))
            .arg("-Y")
            .arg(site.path("")),
    );
    wait_until_bound(proxy);
    positioned_and_released(&site, &network, &pty, || sipp(&site, centre, proxy));
}

#[test]
#[ignore = "needs SIPp, tcpdump and dumpcap, and the right to capture on loopback"]
fn tcpdump_and_dumpcap_pipe_a_call() {
    for (tool, ready) in [
        ("tcpdump -i lo -U --immediate-mode -w -", "listening on"),
        ("dumpcap -q -i lo -w - -f", "File:"),
    ] {
        let (network, centre) = (Network::start(), free_port());
        let site = Site::with(&network, "");
        let pty = piped(&site, &format!("{tool} 'udp port {centre}' 2>tool.log"));
        eventually("the capture to start", || site.read("tool.log").find(ready));
        positioned_and_released(&site, &network, &pty, || sipp(&site, centre, centre));
    }
}

#[test]
#[ignore = "needs sngrep"]
fn sngrep_mirrors_a_call_as_hep() {
    let network = Network::start();
    let site = with_hep(&network, "", "");
    let (_console, hep) = (site.console(), site.address("HEP"));
    let invite = packets::udp(&packets::sip_i("a", &packets::emergency_iam()));
    site.write(
        "call.pcap",
        packets::pcap(packets::ETHERNET, &[packets::ethernet(&packets::ipv4(17, &invite))]),
    );
    let _probe = Process::start(
        Command::new("sngrep")
            .args(["-F", "-N", "-q", "-H", &format!("udp:{hep}"), "-I"])
            .arg(site.path("call.pcap")),
    );
    assert!(network.next().body.contains("<vmscno>46705000111</vmscno>"));
}
