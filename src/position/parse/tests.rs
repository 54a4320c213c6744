//! Coordinates as callers read them out.

use proptest::prelude::*;

use super::*;
use crate::position::LatLon;
use crate::position::{Format, samples};
use crate::text;

const STOCKHOLM: LatLon = LatLon::new(59.3293, 18.0686);

fn formats(typed: &str) -> Vec<String> {
    read(typed).unwrap().into_iter().map(|(_, format)| format).collect()
}

#[test]
fn each_way_of_saying_one_place_has_one_reading() {
    for (typed, format) in [
        ("59.3293, 18.0686", "WGS 84 degrees"),
        ("59.3293,18.0686", "WGS 84 degrees"),
        ("59,3293 18,0686", "WGS 84 degrees"),
        ("59,3293, 18,0686", "WGS 84 degrees"),
        ("59,3293,18,0686", "WGS 84 degrees"),
        ("geo:59.3293,18.0686", "WGS 84 degrees"),
        ("n59,3293 ö18,0686", "WGS 84 degrees"),
        ("18.0686 O 59.3293 N", "WGS 84 degrees"),
        ("lat: 59.3293 long: 18.0686", "WGS 84 degrees"),
        ("N 59 19,758 O 18 04,116", "WGS 84 deg min"),
        ("59 19.758 18 4.116", "WGS 84 deg min"),
        ("59°19,758'N 018°04,116'E", "WGS 84 deg min"),
        ("5919.758N 01804.116E", "WGS 84 deg min"),
        ("59°19'45.5\"N 18°04'07''E", "WGS 84 DMS"),
        ("nord 59 grader 19 minuter 45,5 sekunder ost 18 4 7", "WGS 84 DMS"),
        ("6580743 674572", "SWEREF 99 TM"),
        ("674572, 6580743", "SWEREF 99 TM"),
        ("6580743,674572", "SWEREF 99 TM"),
        ("6 580 743 674 572", "SWEREF 99 TM"),
        ("N 65 80 743 O 67 45 72", "SWEREF 99 TM"),
        ("X 6580909 Y 1628833", "RT 90 2.5 gon V"),
        ("6 580 909 1 628 833", "RT 90 2.5 gon V"),
        ("33V 674572 6580743", "UTM WGS 84"),
        ("33vxf7457180743", "MGRS"),
    ] {
        let readings = read(typed).unwrap_or_else(|_| panic!("{typed}"));
        assert_eq!(formats(typed), [format], "{typed}");
        assert!(readings[0].0.distance_to(STOCKHOLM) < 2.0, "{typed}: {readings:?}");
    }
}

#[test]
fn south_and_west_are_read_by_sign_or_letter() {
    for typed in ["-34.5, -56.25", "34,5 S 56,25 V", "S34 30 W56 15"] {
        assert_eq!(read(typed).unwrap()[0].0, LatLon::new(-34.5, -56.25), "{typed}");
    }
}

#[test]
fn an_ambiguous_entry_gives_every_reading() {
    assert_eq!(formats("59 19 18 04"), ["WGS 84 deg min", "WGS 84 degrees"]);
    assert_eq!(formats("59 19 45 18 04 07"), ["WGS 84 DMS", "WGS 84 deg min"]);
    assert_eq!(formats("18.0686 59.3293"), ["WGS 84 degrees", "WGS 84 degrees, longitude first"]);
    assert_eq!(formats("486000 337000"), ["Polish PL-1992", "British grid"]);
}

#[test]
fn rule_3_half_a_coordinate_is_no_place() {
    for typed in [
        "59,3293",
        "59,3",
        "59.3293",
        "91.0 18.0",
        "59 61.5 18 04.1",
        "6580743 67457",
        "N 59.1 N 18.1",
        "1234567 1234567",
        "E4 123",
    ] {
        assert_eq!(read(typed), Err(Unreadable), "{typed}");
    }
}

proptest! {
    #![proptest_config(samples::seeded(200))]

    #[test]
    fn whatever_pejl_writes_it_reads_back(lat in 49.0..70.0, lon in -8.0..25.0) {
        let point = LatLon::new(lat, lon);
        for written in Format::ALL.iter().filter_map(|format| format.write(point)) {
            for typed in [written.to_string(), text::ascii(&written.figures)] {
                let readings = read(&typed).unwrap_or_default();
                prop_assert!(readings.iter().any(|(at, _)| at.distance_to(point) < 2.0), "{typed}: {readings:?}");
            }
        }
    }

    #[test]
    fn nothing_typed_makes_it_panic(typed in "[0-9]{0,2} ?[A-Zåö]{0,3}[0-9NSEXY ,.°'\"-]{0,24}", square in "[0-9]{1,2}[A-Z]{3}([0-9]{2}){1,5}") {
        for (point, _) in [typed, square].iter().flat_map(|typed| read(typed).unwrap_or_default()) {
            prop_assert!(point.is_on_earth());
        }
    }
}
