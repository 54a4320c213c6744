//! Metres in a grid, named or not, and lettered squares.

use super::*;
use crate::position::{Format, Grid};

#[test]
fn a_national_grid_is_known_by_its_figures_or_its_name() {
    let sweref = [
        "6580743 674572",
        "674572, 6580743",
        "6580743,674572",
        "6580743 - 674572",
        "6 580 743 674 572",
        "N 65 80 743 O 67 45 72",
        "Easting 674572 Northing 6580743",
        "SWEREF99 TM (nord, öst) 6580743, 674572",
        "N-koordinat: 6580743 E-koordinat: 674572 (EPSG:3006)",
    ];
    assert_only(STOCKHOLM, "SWEREF 99 TM", &sweref);
    let rt90 =
        ["X 6580909 Y 1628833", "6 580 909 1 628 833", "RT90 2,5 gon V: x=6580909, y=1628833"];
    assert_only(STOCKHOLM, "RT 90 2.5 gon V", &rt90);
}

#[test]
fn a_named_system_is_obeyed() {
    let misfit = |name: &str| Unreadable::NotIn(name.into());
    assert_refused(
        misfit("RT90"),
        &["RT90: 6580743, 674572", "RT90 59.3293 18.0686", "RT90 33V 674572 6580743"],
    );
    assert_refused(misfit("WGS84"), &["WGS84 6580743 674572"]);
    assert_refused(misfit("SWEREF 99 + RT 90"), &["SWEREF 99 6580743 674572 RT 90"]);
    assert_refused(Unreadable::UnknownSystem("EPSG:3857".into()), &["EPSG:3857 2011387 8251904"]);
    assert_refused(
        Unreadable::UnknownSystem("RT90 5 GON".into()),
        &["RT90 5 gon V 6580909 1428833"],
    );
    assert_eq!(names("PL-1992 650000 500000"), ["Polish PL-1992"]);
}

#[test]
fn a_named_local_zone_has_one_reading() {
    let texts = [
        "SWEREF 99 18 00 6579355 153905",
        "Sweref99 1800: E 153905, N 6579355",
        "6579355 153905 EPSG:3011",
    ];
    assert_only(STOCKHOLM, "SWEREF 99 18 00", &texts);
    assert_eq!(names("SWEREF 99 20 15 N 7330000 E 43000"), ["SWEREF 99 20 15"]);
}

#[test]
fn an_unnamed_local_zone_gives_each_that_is_used_so_far_north() {
    let zones = ["20 15", "23 15"].map(|zone| format!("SWEREF 99 {zone}"));
    assert_eq!(names("SWEREF 99 N 7500000 E 140000"), zones);
    assert_eq!(Grid::local_zones().count(), 12);
}

#[test]
fn rule_8_a_pair_that_has_lost_a_digit_is_never_one_foreign_place() {
    assert_refused(Unreadable::DigitCount, &["6580743 67457", "1234567 1234567"]);
    for typed in [
        "658074 674572",
        "580743 674572",
        "6580909 162883",
        "X 658074 Y 674572",
        "E 674572 N 658074",
    ] {
        let readings = readings(typed);
        let has_truth = readings.iter().any(|it| it.at.distance_to(STOCKHOLM) < 12.0);
        assert!(readings.len() > 1 && has_truth, "{typed}: {readings:?}");
    }
}

#[test]
fn a_foreign_grid_comes_before_any_guess() {
    assert_eq!(names("486000 337000")[..2], ["Polish PL-1992", "British grid"]);
    for in_the_north in ["X 650000 Y 500000", "720000 477000"] {
        assert_eq!(names(in_the_north)[0], "Polish PL-1992");
    }
}

#[test]
fn a_zone_or_a_square_is_read() {
    let utm = ["33V 674572 6580743", "UTM zone 33N 0674572mE 6580743mN"];
    assert_only(STOCKHOLM, "UTM WGS 84", &utm);
    assert_only(STOCKHOLM, "MGRS", &["33vxf7457180743", "MGRS: 33V XF 74 571 80 743"]);
    assert_eq!(names("33S 500000 4000000"), ["UTM WGS 84", "UTM WGS 84, as south"]);
    assert_eq!(names("TQ 318 811"), ["British grid, a square of 100 m"]);
}

#[test]
fn a_square_with_uneven_digits_is_refused() {
    assert_refused(Unreadable::UnevenSquare, &["33V XF 74571 807", "33VXF745718074", "TQ 3182 81"]);
    assert_refused(Unreadable::NotIn("UTM WGS 84".into()), &["33V 674572 658074"]);
}

#[test]
fn a_point_on_the_equator_has_its_square() {
    for typed in ["0.0 20.5", "-0.0 20.5"] {
        let written = Format::Mgrs.write(readings(typed)[0].at).unwrap();
        assert_eq!(written.figures, "34N DF 44361 00000");
    }
}
