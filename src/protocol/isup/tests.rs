//! IAMs whole, odd and damaged.

use proptest::prelude::*;

use super::read::NotAnIam;
use super::*;
use crate::call::{ANumber, CountryCode, Flaw, Setup};
use crate::position::samples::seeded;
use crate::protocol::hex;

/// A call to 112, up to its optional part.
const HEAD: &str = "01 00 60 01 0a 00 02 06 04 03 90 11 f2";
const CALLING: &str = "0a 07 83 13 07 71 04 26 01";
/// SS 636394's first example.
const LOCATION: &str = "3f 08 84 17 64 07 05 00 11 01";

fn iam(optional: &[&str]) -> Vec<u8> {
    hex::decode(&format!("{HEAD} {} 00", optional.join(" "))).unwrap()
}

fn read(bytes: &[u8]) -> Setup {
    read_iam(bytes, CountryCode::default()).unwrap()
}

fn a_number(setup: &Setup) -> Option<&str> {
    setup.a_number.as_ref().map(ANumber::digits)
}

#[test]
fn the_standards_example_reads_and_is_written_octet_for_octet() {
    let bytes = iam(&[CALLING, LOCATION, "39 02 3f c0"]);
    let setup = read(&bytes);
    assert_eq!(a_number(&setup), Some("46701740621"));
    assert_eq!(setup.calling.as_deref(), Some("701740621"));
    assert_eq!(setup.gt.as_ref().unwrap().digits(), "46705000111");
    assert_eq!(setup.called.as_deref(), Some("112"));
    assert_eq!(setup.warnings(), [""; 0]);
    assert_eq!(write_iam(&setup, CountryCode::default()), bytes);
}

#[test]
fn only_the_odd_flag_says_whether_the_last_nibble_is_filler() {
    let gt = |location| read(&iam(&[location])).gt.unwrap().to_string();
    assert_eq!(gt("3f 05 84 17 64 07 95"), "46705");
    assert_eq!(gt("3f 05 04 17 64 07 05"), "467050");
}

#[test]
fn a_number_of_unknown_kind_or_incomplete_is_shown_but_not_guessed_at() {
    for calling in ["0a 07 82 13 07 71 04 26 01", "0a 07 83 93 07 71 04 26 01"] {
        let setup = read(&iam(&[calling, LOCATION]));
        assert_eq!((a_number(&setup), setup.calling.as_deref()), (None, Some("701740621")));
        assert!(matches!(setup.flaws[..], [Flaw::BadNumber { .. }]));
    }
}

#[test]
fn a_generic_number_is_shown_but_never_taken_for_the_a_number() {
    let setup = read(&iam(&["0a 02 00 0b", "c0 08 06 83 10 07 71 04 86 08", "81 01 00"]));
    assert_eq!(a_number(&setup), None);
    assert_eq!(setup.flaws, [Flaw::OtherNumber("701740688".into()), Flaw::UnreadPosition]);
}

#[test]
fn rule_6_an_iam_cut_anywhere_is_a_call_and_never_has_a_shortened_number() {
    let bytes = iam(&[CALLING, LOCATION]);
    for length in 1..bytes.len() {
        let setup = read(&bytes[..length]);
        assert!(matches!(setup.flaws[..], [Flaw::CutOff(_)]), "{length}");
        assert_eq!(a_number(&setup), (length >= 22).then_some("46701740621"));
        assert_eq!(setup.gt.is_some(), length >= 32);
    }
}

#[test]
fn no_optional_part_and_junk_after_the_end_are_both_fine() {
    let bare = read(&hex::decode("01 00 60 01 0a 00 02 00 04 03 90 11 f2").unwrap());
    assert_eq!((bare.called.as_deref(), bare.flaws.len()), (Some("112"), 0));
    assert_eq!(read(&iam(&[CALLING, "00 3f 09 ff"])).flaws, []);
    assert_eq!(read_iam(&[0x0c], CountryCode::default()), Err(NotAnIam::OtherType(0x0c)));
}

#[test]
fn every_field_is_explained() {
    let fields = explain(&iam(&[CALLING, LOCATION, "39 05 3f c0 fe 02 80", "fe 01 07"]));
    let lines: Vec<String> = fields.iter().map(|f| format!("{}: {}", f.name, f.meaning)).collect();
    assert_eq!(
        lines[5..],
        [
            "Called Party Number: 112, national",
            "Calling Party Number: 701740621, national, not restricted, verified",
            "Location Number: 46705000111, international, restricted, verified",
            "Parameter Compatibility: Location Number: pass on, else discard it; \
             Parameter 0xfe: release the call",
            "Parameter 0xfe: ",
        ]
    );
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn what_is_written_reads_back(
        number in proptest::option::of("(467017406|447700900)[1-9][0-9]{1,2}"),
        gt in proptest::option::of("[0-9]{1,16}"),
        restricted: bool,
    ) {
        let sent = Setup {
            restricted: restricted && number.is_some(),
            a_number: number.map(|digits| ANumber::international(&digits).unwrap()),
            gt: gt.map(|digits| digits.parse().unwrap()),
            called: Some("90000".into()),
            ..Setup::default()
        };
        let got = read(&write_iam(&sent, CountryCode::default()));
        prop_assert_eq!(Setup { calling: None, ..got }, sent);
    }

    #[test]
    fn rule_6_any_octets_after_the_type_give_a_call(tail in prop::collection::vec(any::<u8>(), 0..80)) {
        let bytes = [hex::decode(HEAD).unwrap(), tail].concat();
        prop_assert_eq!(read(&bytes).called, Some("112".into()));
        prop_assert!(explain(&bytes).len() >= 6);
    }
}
