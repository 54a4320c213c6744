//! AML as handsets and gateways send it.

use proptest::prelude::*;

use super::*;
use crate::position::samples::{VAXHOLM, circle, seeded};
use crate::position::{Fix, Shape, Source, Warning};
use crate::protocol::hex;

const FIRST: &str = "A\"ML=1;lt=+59.40250;lg=+018.35140;rd=12;top=20261220105712;lc=68;pm=G;ei=004999010640000;ml=94";
const SECOND: &str = "A\"ML=2;en=112;et=1797764240;lo=59.4025,18.3514,12;lt=-8;lc=68;lz=31,4;ls=G;ei=004999010640000;lg=sv-SE";
const FORM: &str = "v=1&device_number=%2B46701740605&location_latitude=59.4025&location_longitude=18.3514&location_accuracy=12\
                    &location_confidence=0.68&location_time=1797764232000&location_source=gps&device_imei=004999010640000";

fn packed(text: &str) -> Vec<u8> {
    let bits: Vec<u8> =
        text.bytes().flat_map(|byte| (0..7).map(move |bit| byte >> bit & 1)).collect();
    bits.chunks(8).map(|octet| octet.iter().rev().fold(0, |sum, bit| sum << 1 | bit)).collect()
}

fn outcome(text: &str) -> Result<Fix, String> {
    read(text.as_bytes()).unwrap().outcome.map_err(|failure| failure.happened())
}

#[test]
fn every_form_gives_the_same_fix() {
    let wrapped = serde_json::json!({"From": "+46701740605", "text": SECOND}).to_string();
    let texts = [
        FIRST,
        SECOND,
        FORM,
        &hex::encode(&packed(FIRST)),
        &hex::encode(SECOND.as_bytes()),
        &wrapped,
    ];
    for bytes in texts
        .map(|text| text.as_bytes().to_vec())
        .into_iter()
        .chain([packed(FIRST), packed(SECOND)])
    {
        let report = read(&bytes).unwrap();
        let fix = report.outcome.unwrap();
        assert_eq!(
            (fix.shape, fix.confidence, fix.warnings),
            (circle(VAXHOLM, 12.0), Some(68), vec![])
        );
        assert_eq!((fix.time, fix.source), ("2026-12-20T10:57:12Z".parse().ok(), Source::Aml));
        assert_eq!(report.labels.imei.unwrap(), "00499901064000");
    }
    assert_eq!(read(wrapped.as_bytes()).unwrap().subscriber.unwrap().id, "46701740605");
}

#[test]
fn rule_3_no_fix_and_bad_figures_give_a_reason() {
    assert!(outcome(&FIRST.replace("pm=G", "pm=N")).unwrap_err().contains("no fix"));
    assert!(
        outcome(&SECOND.replace("59.4025,18.3514", "0,0")).unwrap_err().contains("placeholder")
    );
    assert!(
        outcome(&SECOND.replace("59.4025,18.3514", "59,4025,18,3514"))
            .unwrap_err()
            .contains("commas")
    );
    assert!(outcome(&FORM.replace("59.4025", "NaN")).unwrap_err().contains("unreadable"));
    assert!(outcome(&format!("{FORM}&location_latitude=58.1")).is_err());
}

#[test]
fn rule_3_an_sms_cut_off_anywhere_never_gives_another_place_or_size() {
    for sms in [FIRST, SECOND] {
        for fix in (0..sms.len()).filter_map(|end| read(&sms.as_bytes()[..end])?.outcome.ok()) {
            assert!(
                [circle(VAXHOLM, 12.0), Shape::Point { at: VAXHOLM }].contains(&fix.shape),
                "{fix:?}"
            );
        }
    }
}

#[test]
fn each_liberty_is_a_warning() {
    assert_eq!(outcome(&FIRST.replace("ml=94", "ml=10")).unwrap().warnings, [Warning::WrongLength]);
    assert_eq!(outcome(&SECOND.replace(",12;", ",0;")).unwrap().warnings, [Warning::SizeUnusable]);
}

#[test]
fn rule_11_a_simulated_handset_marks_its_form() {
    let fix = outcome(FORM).unwrap();
    let again = outcome(&write_form(None, "004999010640000", &fix)).unwrap();
    assert_eq!(again, Fix { warnings: vec![Warning::Simulated], ..fix });
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_damaged_message_gives_no_point_off_the_earth(which in 0..3usize, at in 0..90usize, with in ".{0,4}") {
        let mut text = [FIRST, SECOND, FORM][which].to_owned();
        text.replace_range(at..=at, &with);
        let fix = read(text.as_bytes()).and_then(|report| report.outcome.ok());
        prop_assert!(fix.is_none_or(|fix| fix.shape.point().is_on_earth()));
    }
}

#[test]
fn a_data_sms_is_read_with_its_port_header_and_in_either_bit_order() {
    let bits: Vec<u8> =
        FIRST.bytes().flat_map(|byte| (0..7).rev().map(move |bit| byte >> bit & 1)).collect();
    let high_first: Vec<u8> = bits
        .chunks(8)
        .map(|octet| (0..8).fold(0, |sum, at| sum << 1 | octet.get(at).unwrap_or(&0)))
        .collect();
    let (ports, short_ports) = ([6, 5, 4, 0x0b, 0x84, 0, 0], [4, 4, 2, 9, 0]);
    let mut as_text = packed(&format!("\0\0\0\0\0\0{FIRST}"));
    as_text[..5].copy_from_slice(&short_ports);
    for octets in [
        high_first.clone(),
        [&ports[..], &high_first].concat(),
        [&ports[..], &packed(FIRST)].concat(),
        [&short_ports[..], &packed(FIRST)].concat(),
        [&ports[..], FIRST.as_bytes()].concat(),
        as_text,
    ] {
        assert_eq!(outcome(&hex::encode(&octets)), outcome(FIRST), "{octets:x?}");
        assert_eq!(read(&octets), read(FIRST.as_bytes()));
    }
}

#[test]
fn rule_4_a_masked_identity_is_no_identity() {
    let labels = |imei: &str, imsi: &str| {
        let sms = read(format!("A\"ML=1;pm=N;ei={imei};si={imsi};").as_bytes()).unwrap().labels;
        let form =
            read(format!("device_imei={imei}&device_imsi={imsi}").as_bytes()).unwrap().labels;
        assert_eq!(sms, form);
        [sms.imei, sms.imsi].map(Option::unwrap_or_default)
    };
    assert_eq!(labels("004999010640007", "001010000000605"), ["00499901064000", "001010000000605"]);
    for (imei, imsi) in [
        ("004999010000000", "001010000000000"),
        ("004999010000004", "001011"),
        ("00499901XXXXXXX", "00101*********5"),
        ("111111111111111", "999999999999999"),
    ] {
        assert_eq!(labels(imei, imsi), ["", ""]);
    }
}

#[test]
fn a_crash_a_fall_and_the_languages_are_read_where_they_are_sent() {
    let said =
        |text: &str| read(text.as_bytes()).unwrap().circumstances.in_words(|it| it.to_string());
    let extras =
        "adr_carcrash_time=1797764200000&fall_detection_time=0&device_languages=uk-UA,%20xx,%3C";
    assert_eq!(
        said(&format!("{FORM}&{extras}")),
        [
            ("Crash", "detected at 2026-12-20T10:56:40Z".into()),
            ("Language", "Ukrainian (uk-UA), xx".into())
        ]
    );
    assert_eq!(said(SECOND), [("Language", "Swedish (sv-SE)".into())]);
    assert_eq!(said(FIRST), [], "there, lg is the longitude");
}
