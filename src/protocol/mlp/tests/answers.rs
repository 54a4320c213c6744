//! Answers as servers send them.

use proptest::prelude::*;

use super::super::*;
use super::ETSI;
use crate::position::samples::seeded;
use crate::position::{Cause, Fix, LatLon, Report, Shape, Warning};
use crate::text::Secret;

const COORD: &str = "<coord><X>N59.5</X><Y>E18.25</Y></coord>";
const AT: LatLon = LatLon::new(59.5, 18.25);

fn message(shape: &str, details: &str) -> String {
    format!(
        "<svc_result><eme_lia><eme_pos><msid>46701740621</msid><pd>\
         <time utc_off=\"+0100\">20261220115712</time><shape>{shape}</shape>{details}\
         </pd></eme_pos></eme_lia></svc_result>"
    )
}

fn read(xml: impl AsRef<[u8]>) -> Result<Vec<Report>, String> {
    read_answer(xml.as_ref(), ETSI, &Hider::default()).map(|answer| answer.reports)
}

fn fix(shape: &str) -> Fix {
    read(message(shape, "")).unwrap().remove(0).outcome.unwrap()
}

fn refusal(shape: &str) -> String {
    read(message(shape, "")).unwrap().remove(0).outcome.unwrap_err().happened()
}

fn point(x: &str, y: &str) -> String {
    format!("<Point><coord><X>{x}</X><Y>{y}</Y></coord></Point>")
}

fn circle(inside: &str) -> String {
    format!("<CircularArea>{COORD}{inside}</CircularArea>")
}

fn arc(start: u32, stop: u32) -> String {
    format!(
        "<CircularArcArea>{COORD}<inRadius>500</inRadius><outRadius>900</outRadius>\
         <startAngle>{start}</startAngle><stopAngle>{stop}</stopAngle></CircularArcArea>"
    )
}

fn coords(points: &[(f64, f64)]) -> String {
    points.iter().map(|(x, y)| format!("<coord><X>{x}</X><Y>{y}</Y></coord>")).collect()
}

#[test]
fn hiding_a_password_of_digits_does_not_move_the_position() {
    let xml = message(&point("N59.5", "E18.25"), "");
    let answer = read_answer(xml.as_bytes(), ETSI, &Hider::of(&Secret::new("18"))).unwrap();
    assert_eq!(answer.reports[0].outcome.as_ref().unwrap().shape.point(), AT);
}

#[test]
fn every_spelling_of_a_coordinate_gives_the_same_point() {
    for (x, y, liberties) in [
        ("59 30 00.0N", "018 15 0 E", 0),
        ("+59.5", "18.25", 0),
        ("59°30.0'N", "e18 15", 0),
        ("59 29 60.000N", "18 15 00E", 0),
        ("59,5", "18,250", 1),
        ("593000.000", "0181500.000", 1),
        ("E18.25", "N59.5", 1),
    ] {
        let fix = fix(&point(x, y));
        assert!(fix.shape.point().distance_to(AT) < 0.001, "{x} {y}");
        assert_eq!(fix.warnings.len(), liberties, "{x} {y}");
    }
    assert_eq!(fix(&point("S0.5", "0 06 00W")).shape.point(), LatLon::new(-0.5, -0.1));
}

#[test]
fn rule_3_a_doubtful_coordinate_gives_a_reason_and_no_dot() {
    for (x, y, why) in [
        ("0", "0 00 00.0E", "placeholder"),
        ("-1", "-1", "placeholder"),
        ("N95.1", "E18", "out of range"),
        ("5930.00N", "1815.00E", "out of range"),
        ("59.5", "--18.25", "unreadable"),
        ("-59.5N", "18.25E", "unreadable"),
        ("59.5N", "18.25N", "unreadable"),
        ("59 61 00N", "18E", "unreadable"),
        ("59.5 30N", "18E", "unreadable"),
        ("593000.0", "45.3", "unreadable"),
        ("NaN", "inf", "unreadable"),
        ("59.&digits;5", "18", "unreadable"),
        ("6589663", "690241", "unreadable"),
    ] {
        assert!(refusal(&point(x, y)).contains(why), "{x} {y}: {}", refusal(&point(x, y)));
    }
}

#[test]
fn rule_3_a_known_grid_is_converted_and_an_unknown_datum_is_named() {
    let within = |system: &str, x, y| {
        format!("<MultiPoint srsName=\"{system}\">{}</MultiPoint>", point(x, y))
    };
    for (x, y) in [("6580743", "674572"), ("674572", "6580743")] {
        let point = fix(&within("EPSG:3006", x, y)).shape.point();
        assert!(point.distance_to(LatLon::new(59.3293, 18.0686)) < 1.0);
    }
    assert!(
        refusal(&within("www.epsg.org#4230", "59.5", "18.25")).contains("system www.epsg.org#4230")
    );
    assert!(refusal(&within("EPSG:3006", "59.5", "18.25")).contains("not within SWEREF"));
}

#[test]
fn stop_angle_is_read_both_ways_until_a_site_has_settled_it() {
    let sweeps = |dialect, start, stop| {
        let xml = message(&arc(start, stop), "");
        let fix = read_answer(xml.as_bytes(), dialect, &Hider::default())
            .unwrap()
            .reports
            .remove(0)
            .outcome
            .unwrap();
        assert_eq!(
            fix.warnings.contains(&Warning::StopAngleUnconfirmed),
            fix.other_reading.is_some()
        );
        let sweep = |shape| if let Shape::Arc { sweep_deg, .. } = shape { sweep_deg } else { 0.0 };
        (sweep(fix.shape), fix.other_reading.map(sweep))
    };
    let swedish = |stop_angle| Dialect { stop_angle, ..Dialect::default() };
    assert_eq!(sweeps(swedish(None), 20, 60), (40.0, Some(60.0)));
    assert_eq!(sweeps(swedish(None), 0, 360), (360.0, None));
    assert_eq!(sweeps(swedish(Some(StopAngle::Bearing)), 300, 60), (120.0, None));
    assert_eq!(sweeps(swedish(Some(StopAngle::Sweep)), 300, 60), (60.0, None));
    assert_eq!(sweeps(ETSI, 20, 60), (60.0, None));
}

#[test]
fn rule_1_an_arc_without_its_size_never_falls_back_to_the_mast() {
    assert!(
        refusal(&arc(20, 60).replace("<outRadius>900</outRadius>", "")).contains("no outRadius")
    );
    assert!(refusal(&arc(20, 60).replace("900", "400")).contains("from 500 m out to 400 m"));
}

#[test]
fn units_are_converted_and_an_unusable_size_leaves_a_bare_point() {
    let reach = |inside| fix(&circle(inside)).shape.reach_m();
    assert_eq!(reach("<radius>1.5</radius><distanceUnit>Kilometer</distanceUnit>"), Some(1500.0));
    assert_eq!(reach("<distanceUnit>foot</distanceUnit><radius>1000</radius>"), Some(304.8));
    for unusable in [
        "<radius>-1</radius>",
        "<radius>0</radius>",
        "<radius>1,200</radius>",
        "<radius>5</radius><radius>500</radius>",
        "<radius>5</radius><distanceUnit>league</distanceUnit>",
    ] {
        let fix = fix(&circle(unusable));
        assert_eq!(
            (fix.shape, fix.warnings),
            (Shape::Point { at: AT }, vec![Warning::SizeUnusable])
        );
    }
}

#[test]
fn boxes_rings_and_collections_are_read() {
    let square = fix(&format!("<Box>{}</Box>", coords(&[(59.0, 18.0), (59.1, 18.1)]))).shape;
    assert!(square.contains(LatLon::new(59.09, 18.01)));
    let closed = coords(&[(59.0, 18.0), (59.1, 18.0), (59.1, 18.1), (59.0, 18.0)]);
    let inner = fix(&format!(
        "<Polygon><innerboundaryIs><LinearRing>{closed}</LinearRing></innerboundaryIs></Polygon>"
    ));
    assert!(
        matches!(&inner.shape, Shape::Polygon { outer, holes } if outer.len() == 3 && holes.is_empty())
    );
    assert_eq!(inner.warnings, [Warning::InnerRingOnly]);

    let parts = [circle("<radius>9</radius>"), arc(0, 90), point("0", "0")].concat();
    let several = fix(&format!("<GeometryCollection><shape>{parts}</shape></GeometryCollection>"));
    assert!(matches!(several.warnings[..], [Warning::SeveralParts(2), Warning::PartUnreadable(_)]));
}

#[test]
fn rule_2_confidence_is_rounded_down_and_a_bad_time_costs_only_the_age() {
    let with = |details| read(message(&arc(0, 90), details)).unwrap().remove(0).outcome.unwrap();
    assert_eq!(with("<lev_conf>68.9</lev_conf>").confidence, Some(68));
    assert_eq!(with("<lev_conf>0</lev_conf>").confidence, None);
    assert_eq!(with("<lev_conf>180</lev_conf>").warnings, [Warning::ConfidenceUnreadable]);
    assert_eq!(with("").time, Some("2026-12-20T10:57:12Z".parse().unwrap()));
    for (good, bad) in [("+0100", "±0100"), ("115712", "1157"), ("1220", "1320")] {
        let fix =
            read(message(&arc(0, 90), "").replace(good, bad)).unwrap().remove(0).outcome.unwrap();
        assert_eq!((fix.time, fix.warnings), (None, vec![Warning::TimeUnreadable]));
    }
}

#[test]
fn an_address_is_kept_with_its_name_even_without_a_position() {
    let xml = b"<?xml version=\"1.0\" encoding=\"ISO-8859-2\"?><eme_lia><caller_location>\
        <customer_name>A. Przyk\xb3ad</customer_name><Address_line1>Rynek 1 &amp; 3</Address_line1>\
        </caller_location></eme_lia>";
    let report = read(xml).unwrap().remove(0);
    assert_eq!(report.address.in_words().unwrap(), "A. Przykład, Rynek 1 & 3");
    assert_eq!(report.outcome.unwrap_err().cause, Cause::AddressOnly);
}

#[test]
fn rule_3_a_message_cut_before_its_position_ends_gives_none() {
    let xml = message(&circle("<radius>1200</radius>"), "");
    let end = xml.find("</eme_lia>").unwrap();
    for length in 0..xml.len() {
        match read(&xml[..length]) {
            Ok(reports) => {
                assert!(length >= end);
                assert_eq!(reports[0].outcome.as_ref().unwrap().warnings, [Warning::CutOff]);
            }
            Err(_) => assert!(length < end),
        }
    }
    assert!(read(xml.replace("00</radius>", "")).unwrap_err().contains("not well-formed"));
    let unclosed = read(xml.replace("</CircularArea>", "")).unwrap().remove(0).outcome.unwrap();
    assert_eq!(unclosed.warnings, [Warning::Unclosed("CircularArea".into())]);
}

#[test]
fn what_is_too_large_too_deep_or_not_mlp_is_refused_with_the_reason() {
    let nested = |depth| format!("<gem>{}{}</gem>", "<a>".repeat(depth), "</a>".repeat(depth));
    assert_eq!(read(nested(63)), Ok(vec![]));
    assert_eq!(read(nested(64)).unwrap_err(), "it is more than 64 levels deep");
    assert_eq!(read(" ".repeat((1 << 20) + 1)).unwrap_err(), "it is larger than 1 MiB");
    assert!(read("<html><p>Log in<br></html>").unwrap_err().contains("web page"));
    assert_eq!(read("").unwrap_err(), "it is empty");
}

#[test]
fn entities_are_never_expanded_and_vendor_elements_never_matched() {
    let xml = "<!DOCTYPE x [<!ENTITY a SYSTEM \"file:///nowhere\">]><m:eme_lia><m:eme_pos>\
        <v:msid>1</v:msid><m:poserr><m:result resid=\"005\">&a;</m:result></m:poserr></m:eme_pos></m:eme_lia>";
    let report = read(xml).unwrap().remove(0);
    assert_eq!(report.subscriber, None);
    assert_eq!(report.outcome.unwrap_err().evidence().unwrap(), "Result 5: &a;");
}

proptest! {
    #![proptest_config(seeded(512))]

    #[test]
    fn rule_1_even_a_tangled_polygon_has_its_point_inside_or_is_refused(
        corners in prop::collection::vec((0..4u8, 0..4u8), 0..9),
    ) {
        let corners: Vec<_> =
            corners.iter().map(|(x, y)| (59.0 + f64::from(*x) / 100.0, 18.0 + f64::from(*y) / 100.0)).collect();
        let xml = message(&format!("<LinearRing>{}</LinearRing>", coords(&corners)), "");
        match read(xml).unwrap().remove(0).outcome {
            Ok(fix) => prop_assert!(fix.shape.contains(fix.shape.point())),
            Err(failure) => prop_assert!(failure.happened().contains("its polygon")),
        }
    }

    #[test]
    fn rule_3_a_damaged_answer_never_gives_a_point_off_the_earth(
        edits in prop::collection::vec((any::<prop::sample::Index>(), any::<u8>()), 1..4),
    ) {
        let mut bytes = message(&arc(20, 60), "<lev_conf>80</lev_conf>").into_bytes();
        for (index, byte) in edits {
            *index.get_mut(&mut bytes) = byte;
        }
        for fix in read(&bytes).into_iter().flatten().filter_map(|report| report.outcome.ok()) {
            prop_assert!(fix.shape.point().is_on_earth());
        }
    }
}

#[test]
fn a_doctype_that_never_ends_is_skipped() {
    let doctype = "<!DOCTYPE svc_result SYSTEM 'a.dtd' [<!ENTITY x 'x.dtd']>";
    assert!(
        read(doctype.to_owned() + &message(&point("59.5", "18.25"), "")).unwrap()[0]
            .outcome
            .is_ok()
    );
}

#[test]
fn a_number_in_a_sip_uri_can_be_compared() {
    let uri = r#"<msid type="SIP_URI">sip:+46701740621@ims.example"#;
    let xml = message(&point("59.5", "18.25"), "").replace("<msid>46701740621", uri);
    let subscriber = read(xml).unwrap().remove(0).subscriber.unwrap();
    assert_eq!((subscriber.id.as_str(), subscriber.is_number), ("+46701740621", true));
}

#[test]
fn a_flaw_in_a_detail_leaves_an_area_that_is_no_smaller() {
    let flat = fix(&format!(
        "<EllipticalArea>{COORD}<angle>5</angle><semiMajor>900</semiMajor><semiMinor>0</semiMinor></EllipticalArea>"
    ));
    assert_eq!(
        (flat.shape, flat.warnings),
        (Shape::Circle { centre: AT, radius_m: 900.0 }, vec![Warning::NoWidth])
    );
    let outer = coords(&[(59.0, 18.0), (59.1, 18.0), (59.1, 18.1)]);
    let polygon = fix(&format!(
        "<Polygon><outerBoundaryIs><LinearRing>{outer}</LinearRing></outerBoundaryIs>\
         <innerBoundaryIs><LinearRing/></innerBoundaryIs></Polygon>"
    ));
    assert_eq!(polygon.warnings, [Warning::HoleUnreadable]);
}

#[test]
fn a_longitude_near_greenwich_may_have_an_exponent() {
    assert_eq!(fix(&point("51.5", "-5.0E-4")).shape.point(), LatLon::new(51.5, -0.0005));
}

#[test]
fn a_shape_with_another_kinds_sizes_is_read_by_them() {
    let axes = "<angle>40</angle><semiMajor>4200</semiMajor><semiMinor>900</semiMinor>";
    let ellipse = fix(&circle(axes));
    assert_eq!(ellipse.shape, Shape::ellipse(AT, 4200.0, 900.0, 40.0));
    assert_eq!(ellipse.warnings, [Warning::Misnamed]);
    let round = circle("<radius>90</radius>");
    assert_eq!(fix(&round.replace("CircularArea", "EllipticalArea")).shape, fix(&round).shape);
    assert_eq!(fix(&circle(&format!("<radius>90</radius>{axes}"))), fix(&round));
    assert_eq!(fix(&arc(20, 60).replace("ArcArea", "Area")).shape, fix(&arc(20, 60)).shape);
    assert!(refusal(&round.replace("CircularArea", "CircularArcArea")).contains("inRadius"));
}

#[test]
fn angles_of_more_than_a_turn_are_degrees_whatever_their_unit_says() {
    let in_radians = |shape: String| {
        fix(&shape.replace("</stopAngle>", "</stopAngle><angularUnit>Radians</angularUnit>"))
    };
    let mistaken = in_radians(arc(2, 60));
    assert_eq!(
        (mistaken.shape, mistaken.warnings),
        (fix(&arc(2, 60)).shape, vec![Warning::DegreesAsRadians])
    );
    assert!(matches!(in_radians(arc(0, 3)).shape, Shape::Arc { sweep_deg: 171.0..172.0, .. }));
}
