//! What one INVITE says: who calls, what they have called, and where they are.

use super::*;

#[test]
fn rule_4_only_an_asserted_identity_becomes_the_a_number() {
    let setup =
        |headers: &str| Line::new(&[]).sip(&sip(INVITE, "a", "1 INVITE", headers, b"")).setup();
    let asserted = setup(&format!("{ASSERTED}Privacy: Critical; ID\r\n"));
    assert_eq!((asserted.a_number.unwrap().digits(), asserted.restricted), ("46701740605", true));
    let claimed = setup("From: <sip:0701740699@x>;tag=a\r\n");
    assert!(claimed.a_number.is_none() && claimed.warnings().concat().contains("0701740699"));
}

#[test]
fn rule_4_the_a_number_is_found_whatever_stands_beside_it() {
    for identity in [
        &b"\"\xc5sa\" <sip:+46701740605@x>"[..],
        br#""\" <tel:+46701740699> \"" <sip:+46701740605@x>"#,
        b"<sip:001010000000001@x>, <tel:+46701740605>",
        b"<tel:701740605;phone-context=+46>",
        b"<sip:240010000000605@ims.mnc001.mcc240.3gppnetwork.org>, tel:46701740605",
        b"<sip:41001000000605@ims.mnc001.mcc410.3gppnetwork.org>,<tel:46701740605>",
        b"<sip:+46701740605@ims.mnc001.mcc240.3gppnetwork.org>",
        b"<SIP:0701740605;user=phone>",
        b"0701740699 <+46701740605@x>",
        b"+46701740605",
        b"<tel:+46 70 174 06 05>",
        b"<sip:46701740605;phone-context=+46@x>",
    ] {
        let message =
            [INVITE.as_bytes(), b"\r\nP-Asserted-Identity: ", identity, b"\r\n\r\n"].concat();
        assert_eq!(Line::new(&[]).sip(&message).setup().a_number.unwrap().digits(), "46701740605");
    }
}

#[test]
fn the_position_is_the_one_that_the_invite_names() {
    let part = |id| {
        format!("--b\r\nContent-Type: application/pidf+xml\r\nContent-ID: <{id}>\r\n\r\n{id}\r\n")
    };
    let headers = "Geolocation: <cid:2>\r\nContent-Type: multipart/mixed;boundary=b\r\n";
    let mut line = Line::new(&[]);
    line.sip(&sip(INVITE, "a", "1 INVITE", headers, (part(1) + &part(2)).as_bytes()));
    assert_eq!(
        line.tracker.signals().last(),
        Some((0, Signal::Located(Attachment::Pidf(b"2".into()))))
    );
    let by_reference =
        sip(INVITE, "b", "1 INVITE", "Geolocation: <https://lis.example/1>\r\n", b"");
    assert!(
        line.sip(&by_reference).setup().warnings().concat().contains("position that was not read")
    );
}

#[test]
fn rule_4_an_imsi_is_never_an_a_number() {
    for uri in [
        "sip:358020000000605@ims.mnc002.mcc358.3gppnetwork.org",
        "sip:+240010000000605@ims.mnc001.mcc240.3gppnetwork.org",
        "sip:240010000000605@x",
        "sip:24001000000605@x",
        "tel:334020000000605",
        "tel:860000000006057",
    ] {
        let contact = "m: <sip:x>;+sip.instance=\"<urn:gsma:imei:86000000-000605-0>\"";
        let asserted = format!("P-Asserted-Identity: <{uri}>\r\n{contact}\r\n");
        let setup = Line::new(&[]).sip(&sip(INVITE, "a", "1 INVITE", &asserted, b"")).setup();
        assert_eq!((setup.a_number, setup.calling), (None, None), "{uri}");
    }
    let setup = Line::new(&[]).isup(OUT, 1, &iam("240010000000605", "", "112")).setup();
    assert!(setup.a_number.is_none() && setup.warnings().concat().contains("IMSI"));
}

#[test]
fn an_emergency_call_is_told_from_an_ordinary_one_however_its_uri_is_written() {
    let counts = |uri: &str, to: &str| {
        let invite =
            sip(&format!("INVITE {uri} SIP/2.0"), "a", "1 INVITE", &format!("t: <{to}>\r\n"), b"");
        Line::new(&["112"]).sip(&invite).tracker.signals().count() == 1
    };
    for uri in [
        "sip:sos@x",
        "sips:SOS.police@x",
        "sip:+46112@x;user=phone",
        "tel:0046112",
        "tel:112;phone-context=+46",
        "sip:urn%3Aservice%3Asos@x",
        "urn:service:test.sos.ecall",
        "112@192.0.2.2:5060",
    ] {
        assert!(counts(uri, "sip:desk@x") && counts("sip:192.0.2.2", uri), "{uri}");
    }
    for uri in ["sip:sosanna@x", "sip:+47112@x", "urn:service:counseling", "tel:+46701740699"] {
        assert!(!counts(uri, uri) && !counts("sip:192.0.2.2:5060", uri), "{uri}");
    }
}

#[test]
fn a_position_is_found_in_a_body_that_is_compressed_or_lacks_its_blank_line() {
    use std::io::Read;

    use flate2::read::{DeflateEncoder, GzEncoder, ZlibEncoder};

    let packed = |encoder: &mut dyn Read| crate::text::read_up_to(encoder, 999).unwrap();
    let (document, level) = ("<presence a='b:c'>\r\n\r\n</presence>", Default::default());
    let parts = |gap| format!("--b\r\nc: application/pidf+xml\r\n{gap}{document}\r\n--b--\r\n");
    let (alone, mixed) = ("c: application/pidf+xml\r\n", "c: multipart/mixed;boundary=b\r\n");
    for (kind, encoding, body) in [
        (mixed, "identity", parts("").into_bytes()),
        (mixed, "gzip", packed(&mut GzEncoder::new(parts("\r\n").as_bytes(), level))),
        (alone, "deflate", packed(&mut ZlibEncoder::new(document.as_bytes(), level))),
        (alone, "deflate", packed(&mut DeflateEncoder::new(document.as_bytes(), level))),
        (alone, "gzip", document.into()),
    ] {
        let mut line = Line::new(&[]);
        line.sip(&sip(INVITE, "a", "1 INVITE", &format!("{kind}e: {encoding}\r\n"), &body));
        assert_eq!(
            line.tracker.signals().last(),
            Some((0, Signal::Located(Attachment::Pidf(document.into()))))
        );
    }
}

#[test]
fn a_volte_call_names_its_handset_and_its_sim_unless_they_are_masked() {
    let labels = |imei: &str, imsi: &str| {
        let headers = format!(
            "m: <sip:[fd00::1]:5060>;+g.3gpp.icsi-ref=\"a\";+sip.instance=\"<{imei}>\"\r\n\
             P-Asserted-Identity: <sip:{imsi}@ims.mnc001.mcc001.3gppnetwork.org>\r\n"
        );
        let setup = Line::new(&[]).sip(&sip(INVITE, "a", "1 INVITE", &headers, b"")).setup();
        [setup.imei, setup.imsi].map(Option::unwrap_or_default)
    };
    let whole = ["00499901064000", "001010000000605"];
    assert_eq!(labels("urn:gsma:imei:00499901-064000-0", whole[1]), whole);
    assert_eq!(labels("URN:GSMA:IMEI:00499901-064000-0;svn=02", whole[1]), whole);
    assert_eq!(labels("urn:gsma:imei:00499901-000000-0", "001010000000000"), ["", ""]);
    assert_eq!(labels("urn:uuid:00499901-0640-0000-0000-000000000000", "x"), ["", ""]);
}

#[test]
fn rule_6_no_position_in_a_body_is_passed_over_in_silence() {
    let part = |kind: &str, content: &str| format!("--b\r\nc: {kind}\r\n\r\n{content}\r\n");
    let parts = [
        part("application/pidf+xml", "first"),
        part("text/xml", "<location-info/>"),
        part("application/EmergencyCallData.Control+xml", "<ack/>"),
        part("application/EmergencyCallData.eCall.MSD+per", "msd"),
    ];
    let (mut line, mixed) = (Line::new(&[]), "c: multipart/mixed;boundary=b\r\n");
    line.sip(&sip(INVITE, "a", "1 INVITE", mixed, parts.concat().as_bytes()));
    let expected = [
        Attachment::Pidf("first".into()),
        Attachment::Pidf("<location-info/>".into()),
        Attachment::Msd("msd".into()),
    ];
    assert!(
        line.tracker.signals().skip(1).map(|(_, signal)| signal).eq(expected.map(Signal::Located))
    );

    let sealed = sip(INVITE, "b", "1 INVITE", &format!("{mixed}e: br\r\n"), &[0x8b, 0xff, 0x80, 3]);
    assert!(line.sip(&sealed).setup().warnings().concat().contains("position that was not read"));
}
