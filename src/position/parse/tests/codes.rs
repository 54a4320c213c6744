//! What machines write: ISO 6709, NMEA sentences and plus codes.

use super::*;

#[test]
fn iso_6709_is_read_with_its_altitude_and_datum() {
    let texts = [
        "+59.3293+018.0686/",
        "+5919.758+01804.116-3/",
        "+591945,5+0180407,0+28,5CRSWGS_84/",
        "N59.3293E018.0686+28/",
    ];
    assert_only(STOCKHOLM, "ISO 6709", &texts);
    assert_only(LatLon::new(-34.5, -56.25), "ISO 6709", &["-3430-05615/"]);
    assert!(read("+591945+01804/").is_err());
}

#[test]
fn an_nmea_sentence_is_read() {
    let sentences = [
        "$GPGGA,101500,5919.758,N,01804.116,E,1,08,0.9,28.0,M,23.1,M,,*79",
        "$GNRMC,101500.00,A,5919.758,N,01804.116,E,0.1,84.4,010326,,,D*7A",
        "$GPGLL,5919.758,N,01804.116,E,101500,A*2A\r\n",
    ];
    assert_only(STOCKHOLM, "NMEA", &sentences);
    assert_only(STOCKHOLM, "NMEA, without a checksum", &["GPGLL,5919.758,N,01804.116,E,101500,A"]);
}

#[test]
fn rule_3_an_nmea_sentence_that_is_damaged_or_has_no_fix_is_refused() {
    assert_refused(Unreadable::Checksum, &["$GPGLL,5819.758,N,01804.116,E,101500,A*2A"]);
    let without_fix = [
        "$GPGGA,101500,5919.758,N,01804.116,E,0,00,,,M,,M,,*5D",
        "$GPGGA,101500,5919.758,N,01804.116,E,8,08,,,M,,M,,*5D",
        "$GNRMC,101500,V,5919.758,N,01804.116,E,,,010326,,*12",
        "$GPGLL,5919.758,N,01804.116,E,101500,A,E*43",
        "$GPGGA,101500,5919.758,N,01804.116,E",
    ];
    assert_refused(Unreadable::NoFix, &without_fix);
}

#[test]
fn a_full_plus_code_is_read() {
    assert_only(STOCKHOLM, "plus code", &["9FFW83H9+PC", "Plus code: 9ffw83h9+pcg"]);
    assert_eq!(names("9FFW83H9+"), ["plus code, a square of 280 m"]);
}

#[test]
fn a_short_or_damaged_plus_code_is_refused() {
    assert_refused(Unreadable::ShortPlusCode, &["83H9+PC", "83H9+PC Stockholm, Sverige"]);
    assert_refused(not_understood("9FW83H9+PC"), &["9FW83H9+PC"]);
    assert_refused(Unreadable::OutOfRange, &["XFFW83H9+PC"]);
}
