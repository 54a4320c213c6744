//! A SIP-I call from SIPp through Kamailio, by each of the recipes in `docs/signalling.md`.

use std::net::UdpSocket;
use std::process::Command;

use crate::signalling::{piped, send, with_hep};
use crate::support::*;

const MIRROR: &str = include_str!("../../../config/kamailio-mirror.cfg");
const SCENARIO: &str = include_str!("call.xml");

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

/// A proxy that mirrors to the site, and does `edit` to each request on its way to `centre`.
fn kamailio(site: &Site, modules: &str, edit: &str, centre: u16) -> (Process, u16) {
    let (port, mirror) = (free_port(), MIRROR.replace("127.0.0.1:9060", &site.address("HEP")));
    let settings = format!(
        r#"#!KAMAILIO
        log_stderror=yes
        children=1
        disable_tcp=yes
        dns=no
        rev_dns=no
        auto_aliases=no
        listen=udp:127.0.0.1:{port}
        loadmodule "tm.so"
        loadmodule "sl.so"
        loadmodule "pv.so"
        {modules}
        {mirror}
        request_route {{ {edit} forward("127.0.0.1", {centre}); }}
        "#
    );
    site.write("kamailio.cfg", settings);
    let mut command = Command::new("/usr/sbin/kamailio");
    command.args(["-DD", "-f"]).arg(site.path("kamailio.cfg")).arg("-Y").arg(site.path(""));
    let proxy = Process::start(&mut command);
    wait_until_bound(port);
    (proxy, port)
}

#[test]
#[ignore = "needs SIPp and Kamailio"]
fn kamailio_mirrors_a_call_as_hep() {
    let network = Network::start();
    let site = with_hep(&network, "emergency_numbers = [\"112\"]", "hep_key = \"change me\"");
    let ((pty, _), centre) = (site.console(), free_port());
    let (_proxy, port) = kamailio(&site, "", "", centre);
    positioned_and_released(&site, &network, &pty, || sipp(&site, centre, port));
}

#[test]
#[ignore = "needs Kamailio"]
fn rule_4_the_identity_that_kamailio_asserts_stands_also_where_it_hides_the_call_id() {
    let edit = r#"remove_hf("P-Asserted-Identity"); append_hf("P-Asserted-Identity: <tel:+46701740605>\r\n");"#;
    let hiding =
        "loadmodule \"rr.so\"\nloadmodule \"topoh.so\"\nmodparam(\"topoh\", \"mask_callid\", 1)";
    for hiding in ["", hiding] {
        let site = with_hep(&Network::start(), "", "hep_key = \"change me\"");
        let ((_server, http), centre) = (site.serve(), UdpSocket::bind("127.0.0.1:0").unwrap());
        let modules = format!("loadmodule \"textops.so\"\n{hiding}");
        let (_proxy, port) = kamailio(&site, &modules, edit, centre.local_addr().unwrap().port());
        let claim = "Max-Forwards: 70\r\nP-Asserted-Identity: <tel:+46701740699>\r\n";
        let invite = packets::sip(packets::INVITE, "7c1e5f3a9b", "1 INVITE", claim, b"");
        // Every address is on loopback, and the tag is as long as a phone's.
        let invite = String::from_utf8(invite).unwrap().replace("192.0.2.1", "127.0.0.1");
        send(&format!("127.0.0.1:{port}"), invite.replace("tag=a", "tag=5f3a9c1e").as_bytes());
        let is_asserted = |call: &serde_json::Value| call["a_number"] == "46701740605";
        let calls = eventually("the proxy's copy", || {
            Some(open_calls(&http)).filter(|it| it.iter().any(is_asserted))
        });
        assert!(
            calls.len() == 1 && calls[0]["warnings"].to_string().contains("claimed"),
            "{calls:?}"
        );
    }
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
#[ignore = "needs sngrep and sipgrep"]
fn sngrep_and_sipgrep_mirror_a_call_as_hep() {
    for probe in [&["sngrep", "-F", "-N", "-q"][..], &["sipgrep", "-R"]] {
        let network = Network::start();
        let site = with_hep(&network, "", "");
        let (_console, hep) = (site.console(), site.address("HEP"));
        let invite = packets::udp(&packets::sip_i("a", &packets::emergency_iam()));
        site.write(
            "call.pcap",
            packets::pcap(packets::ETHERNET, &[packets::ethernet(&packets::ipv4(17, &invite))]),
        );
        let mut command = Command::new(probe[0]);
        command.args(&probe[1..]).args(["-H", &format!("udp:{hep}"), "-I"]);
        let _probe = Process::start(command.arg(site.path("call.pcap")));
        assert!(network.next().body.contains("<vmscno>46705000111</vmscno>"), "{probe:?}");
    }
}
