//! VoLTE calls from a HEP mirror: the right phone, the right network and the right day.

use serde_json::Value;

use crate::signalling::{send, with_hep};
use crate::support::packets::*;
use crate::support::*;

const EMERGENCY: &str = "emergency_numbers = [\"112\"]\nnetwork = \"Telia\"";

fn invite(call_id: &str, number: &str, more: &str) -> Vec<u8> {
    let headers = format!("{more}P-Asserted-Identity: <tel:+{number}>\r\n");
    sip("INVITE sip:sos@psap.example SIP/2.0", call_id, "1 INVITE", &headers, b"")
}

fn warnings_of(http: &str, number: &str) -> String {
    let is_it = |call: &Value| call["a_number"] == number;
    eventually(number, || open_calls(http).into_iter().find(is_it))["warnings"].to_string()
}

#[test]
fn rule_4_the_number_that_a_proxy_asserts_is_the_one_that_is_positioned() {
    let network = Network::start();
    let site = with_hep(&network, EMERGENCY, "");
    let ((_server, http), address) = (site.serve(), site.address("HEP"));
    let vias = "Via: SIP/2.0/UDP p;branch=z9hG4bKp, SIP/2.0/UDP u;branch=z9hG4bKphone\r\n";
    send(&address, &hep(1, "", &invite("phone", "46701740699", "")));
    send(&address, &hep(1, "", &invite("hidden", "46701740605", vias)));
    assert!(warnings_of(&http, "46701740605").contains("claimed +46 70 174 06 99"));
    // On a machine that stalls, the claim is asked about first.
    while !network.next().body.contains(">46701740605<") {}
    assert_eq!(open_calls(&http).len(), 1);
}

#[test]
fn rule_13_a_replayed_invite_is_shown_and_only_a_live_one_is_positioned() {
    let network = Network::start();
    let site = with_hep(&network, EMERGENCY, "");
    let ((_server, http), address) = (site.serve(), site.address("HEP"));
    let now = jiff::Timestamp::now().as_second() as u32;
    let dated = |ago: u32, number: &str| {
        send(&address, &hep_dated(now - ago, &invite(number, number, "")));
        warnings_of(&http, number)
    };
    assert!(dated(86_400, "46701740605").contains("it is old, or a clock is wrong"));
    assert!(network.next().body.contains(">46701740605<"), "in doubt it is positioned");

    assert!(!dated(0, "46701740606").contains("mirror"));
    assert!(warnings_of(&http, "46701740605").contains("OLD CALL"));
    assert!(dated(7_200, "46701740607").contains("OLD CALL: the mirror sent it 2 h"));
    let cut = invite("cut", "46701740609", "");
    send(&address, &hep_dated(now - 9_000, &cut[..cut.len() - 2]));
    assert!(warnings_of(&http, "46701740609").contains("OLD CALL"));
    dated(0, "46701740608");
    let asked = [network.next(), network.next()];
    assert!(asked.iter().all(|it| !it.body.contains("46701740607")) && network.is_unasked());
}

#[test]
fn a_shared_cell_has_each_network_asked_and_the_screen_says_so() {
    let (telia, tele2) = (Network::start(), Network::start());
    let site = with_hep(&telia, EMERGENCY, "");
    site.change("gt_prefixes", "plmn = [\"24001\", \"24005\"]\ngt_prefixes");
    let second = format!(
        "[[network]]\nname = \"Tele2\"\nplmn = [\"24005\"]\nurl = \"{}\"\nid = \"SOS\"\npassword = \"x\"\n[log]",
        tele2.url
    );
    site.change("[log]", &second);
    let ((pty, http), address) = (site.console(), site.address("HEP"));
    let headers = "P-Access-Network-Info: 3GPP-E-UTRAN-FDD;utran-cell-id-3gpp=240050001000a00b\r\n\
                   Contact: <sip:u>;+sip.instance=\"<urn:gsma:imei:00499901-064000-0>\"\r\n";
    send(&address, &hep(1, "", &invite("a", "46701740605", headers)));
    pty.wait_for("Cell     240-05  shared; trying Telia");
    telia.next().answer(&error(4, "UNKNOWN SUBSCRIBER"));
    tele2.next().answer(&circle(40));
    pty.wait_for("shared; found by Tele2");
    let call = &open_calls(&http)[0];
    assert_eq!(
        [&call["network"], &call["imei"], &call["cell"]["plmn"]],
        ["Tele2", "00499901064000", "24005"]
    );
}

#[test]
fn rule_6_half_an_invite_is_shown_and_its_rest_completes_it() {
    let network = Network::start();
    let site = with_hep(&network, EMERGENCY, "");
    let ((_server, http), address) = (site.serve(), site.address("HEP"));
    let whole =
        b"INVITE sip:112@x SIP/2.0\r\ni: a\r\nP-Asserted-Identity: <tel:+46701740605>\r\n\r\n";
    let (start, rest) = whole.split_at(65);
    send(&address, &hep(1, "", start));
    let half = eventually("half a call", || open_calls(&http).pop());
    assert!(half["a_number"].is_null() && half["warnings"].to_string().contains("cut off"));
    send(&address, &hep(1, "", rest));
    assert!(!warnings_of(&http, "46701740605").contains("cut off"));
    assert_eq!(open_calls(&http).len(), 1);
}
