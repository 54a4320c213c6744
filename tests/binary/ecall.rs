//! Calls from vehicles: over SIP, posted, and in files.

use serde_json::{Value, json};

use crate::signalling::{send, with_hep};
use crate::support::packets::msd::Fields;
use crate::support::packets::*;
use crate::support::*;

/// Two kilometres further north, with the same time and one more person found.
fn resent() -> Fields {
    let first = Fields::crash();
    Fields { message: 2, place: [first.place[0] + 65_000, first.place[1]], occupants: 3, ..first }
}

fn with_msd(start: &str, cseq: &str, fields: &Fields) -> Vec<u8> {
    let (headers, body) = fields.as_sip_body();
    sip(start, "car", cseq, &format!("{headers}P-Asserted-Identity: <tel:+46701740605>\r\n"), &body)
}

fn invite() -> Vec<u8> {
    with_msd("INVITE urn:service:sos.ecall.automatic SIP/2.0", "1 INVITE", &Fields::crash())
}

fn info() -> Vec<u8> {
    with_msd("INFO sip:psap@x SIP/2.0", "2 INFO", &resent())
}

/// The one call, once it has both messages.
#[track_caller]
fn assert_updated(http: &str) {
    let has_both = |call: &Value| call["positions"].as_array().unwrap().len() == 2;
    let call = eventually("both MSDs", || open_calls(http).pop().filter(has_both));
    let headline =
        call["positions"].as_array().unwrap().iter().find(|it| it["headline"] == true).unwrap();
    assert_eq!(
        (&call["vehicle"]["occupants"], &headline["vehicle"]["message"]),
        (&json!(3), &json!(2))
    );
    assert!(!headline["warnings"].to_string().to_lowercase().contains("disagree"));
    assert_eq!(open_calls(http).len(), 1);
}

#[test]
fn a_later_msd_in_sip_updates_its_call_even_after_a_restart() {
    for restarts in [false, true] {
        let site = with_hep(&Network::start(), "emergency_numbers = [\"112\"]", "");
        let (mut server, mut http) = site.serve();
        send(&site.address("HEP"), &hep(1, "", &invite()));
        let first = eventually("the MSD", || {
            open_calls(&http).pop().filter(|it| it["vehicle"].is_object())
        });
        assert_eq!(first["vehicle"]["kind"], "van");
        if restarts {
            // A post is answered once all before it is in the journal.
            request(&http, &format!("DELETE /calls/{}", first["id"].as_str().unwrap()), TOKEN, "");
            drop(server);
            (server, http) = site.serve();
        }
        send(&site.address("HEP"), &hep(1, "", &info()));
        assert_updated(&http);
        drop(server);
    }
}

#[test]
fn a_posted_msd_is_updated_under_the_same_key_in_whichever_order() {
    for order in [[Fields::crash(), resent()], [resent(), Fields::crash()]] {
        let site = Site::with(&Network::start(), "");
        let (_server, http) = site.serve();
        for fields in order {
            let body = json!({"a_number": "+46701740605", "msd": fields.hex()}).to_string();
            let keyed = format!("Bearer {TOKEN}\r\nIdempotency-Key: car");
            assert_eq!(request(&http, "POST /calls", &keyed, &body).0, 201);
        }
        assert_updated(&http);
    }
}

#[test]
fn rule_6_a_refused_msd_never_costs_its_call() {
    let site = Site::with(&Network::start(), "");
    let (_server, http) = site.serve();
    for (msd, why) in
        [(Fields { version: 4, ..Fields::crash() }.hex(), "version 4"), ("0z".into(), "hex")]
    {
        post(&http, &json!({"msd": msd}).to_string());
        let warnings = open_calls(&http).pop().unwrap()["warnings"].to_string();
        assert!(
            warnings.contains("(MSD) could not be read") && warnings.contains(why),
            "{warnings}"
        );
    }
}

#[test]
fn decode_reads_an_msd_as_hex_in_a_capture_and_in_saved_sip() {
    let site = Site::bare();
    let answer = sip("SIP/2.0 200 OK", "car", "1 INVITE", "", b"");
    let dialog = [invite(), answer, info()];
    site.write("a.pcap", pcap(101, &dialog.clone().map(|message| ipv4(17, &udp(&message)))));
    site.write("a.txt", dialog.join(&b"\n12:00:01 192.0.2.1 -> 192.0.2.2\n"[..]));
    for file in ["a.pcap", "a.txt"] {
        let records = site.run(&["decode", "--json", file]).json();
        let said = records
            .iter()
            .map(|it| json!([it["type"], it["subscriber"], it["vehicle"]["occupants"]]));
        let expected = json!([
            ["call", null, null],
            ["position", "46701740605", 2],
            ["position", "46701740605", 3]
        ]);
        assert_eq!(said.collect::<Value>(), expected, "{file}");
    }
    site.write("info.txt", info());
    site.write("msd.hex", resent().hex());
    for file in ["info.txt", "msd.hex"] {
        assert!(site.run(&["decode", file]).out.contains("3; there may be more"), "{file}");
    }
    site.write("old.hex", Fields { version: 1, ..Fields::crash() }.hex());
    assert!(site.run(&["decode", "old.hex"]).err.contains("version 1, which is withdrawn"));
}

#[test]
fn decode_reads_sip_however_an_editor_has_saved_it() {
    let pidf = "<presence><device><geopriv><location-info>\r\n<Point><pos>59.4 18.3</pos></Point>\r\n\
                </location-info></geopriv></device></presence>\r\n";
    let headers =
        "P-Asserted-Identity: \"Åsa\" <tel:+46701740605>\r\nContent-Type: application/pidf+xml\r\n";
    let sent = String::from_utf8(sip(INVITE, "a", "1 INVITE", headers, pidf.as_bytes())).unwrap();
    let utf_16: Vec<u8> =
        format!("\u{feff}{sent}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let site = Site::bare();
    let decoded = |saved: &[u8]| {
        site.write("a.txt", saved);
        site.run(&["decode", "--json", "a.txt"]).json()
    };
    let clean = decoded(sent.as_bytes());
    assert_eq!((&clean[0]["a_number"], &clean[1]["lat"]), (&json!("46701740605"), &json!(59.4)));
    for saved in [
        sent.replace("\r\n", "\n").trim().into(),
        format!("  {}", sent.replace("\n", "\n  ")).into(),
        format!("\u{feff}{sent}").into(),
        sent.replace("\r\n", "\r").into(),
        utf_16,
    ] {
        assert_eq!(decoded(&saved), clean);
    }
    site.write("bye.txt", sip(BYE, "a", "2 BYE", "", b""));
    assert!(site.run(&["decode", "bye.txt"]).err.contains("begins no call"));
    let cut = decoded(&sent.as_bytes()[..sent.find("0605>").unwrap()]);
    assert!(cut[0]["a_number"].is_null() && cut[0]["warnings"].to_string().contains("cut off"));
}
