//! PIDF-LO as phones and their providers send it.

use serde_json::json;

use super::*;
use crate::position::Shape;
use crate::position::samples::{self, VAXHOLM};

const POS: &str = "<gml:pos>59.4025 18.3514</gml:pos>";

fn document(info: &str) -> String {
    format!(
        "<presence><dm:device><gp:geopriv><gp:location-info>{info}</gp:location-info><gp:method>GPS</gp:method>\
         </gp:geopriv><dm:timestamp>2026-12-20T11:57:12+01:00</dm:timestamp></dm:device></presence>"
    )
}

fn outcome(info: &str) -> Result<Fix, String> {
    read(document(info).as_bytes()).unwrap().remove(0).outcome.map_err(|failure| failure.happened())
}

fn circle() -> String {
    format!("<gs:Circle>{POS}<gs:radius>25</gs:radius></gs:Circle>")
}

#[test]
fn an_area_means_95_percent_unless_it_says_otherwise() {
    let fix = outcome(&circle()).unwrap();
    assert_eq!(
        (fix.shape, fix.confidence, fix.source),
        (samples::circle(VAXHOLM, 25.0), Some(95), Source::Sip)
    );
    assert_eq!(fix.time, "2026-12-20T10:57:12Z".parse().ok());
    let confidence = |stated| {
        outcome(&format!("{}<c:confidence>{stated}</c:confidence>", circle())).unwrap().confidence
    };
    assert_eq!([confidence("68.9"), confidence("unknown")], [Some(68), None]);
    assert_eq!(outcome(&format!("<Point>{POS}</Point>")).unwrap().confidence, None);
}

#[test]
fn rule_1_an_arc_band_opens_by_its_sweep_and_is_nothing_without_its_radius() {
    let arc = format!(
        "<ArcBand>{POS}<innerRadius>1100</innerRadius><outerRadius uom='urn:ogc:def:uom:EPSG::9036'>1.65</outerRadius>\
         <startAngle>20</startAngle><openingAngle>60</openingAngle></ArcBand>"
    );
    assert_eq!(outcome(&arc).unwrap().shape, samples::arc());
    assert!(outcome(&arc.replace("9036", "1234")).unwrap_err().contains("lacks"));
}

#[test]
fn a_prism_is_drawn_by_its_footprint() {
    let ring = "<exterior><LinearRing><posList>59.4 18.3 9 59.5 18.3 9 59.5 18.4 9 59.4 18.3 9</posList></LinearRing></exterior>";
    let prism =
        format!("<Prism srsName='EPSG::4979'><base><Polygon>{ring}</Polygon></base></Prism>");
    assert!(
        matches!(outcome(&prism).unwrap().shape, Shape::Polygon { outer, .. } if outer.len() == 3)
    );
    assert!(outcome(&prism.replace("4979", "4326")).unwrap_err().contains("closed ring"));
}

#[test]
fn rule_3_placeholders_other_systems_and_cut_off_figures_give_no_dot() {
    assert!(
        outcome(&circle().replace("59.4025 18.3514", "0 0")).unwrap_err().contains("placeholder")
    );
    assert!(
        outcome(&circle().replace("<gs:Circle>", "<gs:Circle srsName='EPSG::4230'>"))
            .unwrap_err()
            .contains("4230")
    );
    let at =
        |text| outcome(&circle().replace("59.4025 18.3514", text)).map(|fix| fix.shape.point());
    assert!(at("59.4025, 18.3514") == Ok(VAXHOLM) && at("59,4025").is_err());
    let whole = document(&circle());
    for report in (0..whole.len()).filter_map(|end| read(&whole.as_bytes()[..end]).ok()).flatten() {
        assert_eq!(report.outcome.unwrap().shape, samples::circle(VAXHOLM, 25.0));
    }
}

#[test]
fn an_address_alone_is_kept_and_its_parts_are_labelled() {
    let civic = "<ca:civicAddress><ca:A3>Vaxholm</ca:A3><ca:FLR>3</ca:FLR><ca:HNO>4</ca:HNO>\
                 <ca:RD>Hamngatan</ca:RD><x:PORT>B</x:PORT></ca:civicAddress>";
    let report = read(document(civic).as_bytes()).unwrap().remove(0);
    let words = "PORT B, street Hamngatan, number 4, floor 3, town Vaxholm";
    assert_eq!(report.address.in_words().unwrap(), words);
    let record = crate::position::json::report(&report, vec![]);
    assert_eq!(record["address"], json!(["Vaxholm", "floor 3", "4", "Hamngatan", "B"]));
    assert_eq!(
        record["address_parts"],
        json!({"port": "B", "street": "Hamngatan", "number": "4", "floor": "3", "town": "Vaxholm"})
    );
    assert_eq!(report.outcome.unwrap_err().cause, Cause::AddressOnly);
}

#[test]
fn a_flaw_that_leaves_no_doubt_gives_the_shape_with_a_warning() {
    let ellipse = |name: &str, unit: &str| {
        format!(
            "<{name}>{POS}<semiMajorAxis>80</semiMajorAxis><semiMinorAxis>20</semiMinorAxis>\
             <orientation uom='EPSG::{unit}'>35</orientation></{name}>"
        )
    };
    let ring = |last: &str| {
        format!(
            "<Polygon><exterior><LinearRing><posList>59.4 18.3 59.5 18.3 59.5 18.4 {last}</posList></LinearRing></exterior></Polygon>"
        )
    };
    for (flawed, sound, warning) in [
        (ellipse("Ellipse", "9101"), ellipse("Ellipse", "9102"), Warning::DegreesAsRadians),
        (ellipse("Circle", "9102"), ellipse("Ellipse", "9102"), Warning::Misnamed),
        (ring(""), ring("59.4 18.3"), Warning::OpenRing),
        (circle().replace(POS, "59.4025 18.3514"), circle(), Warning::BareCoordinates),
    ] {
        let expected = Fix { warnings: vec![warning], ..outcome(&sound).unwrap() };
        assert_eq!(outcome(&flawed), Ok(expected));
    }
}

fn held_by(holder: &str, method: &str, info: &str) -> String {
    format!(
        "<{holder}><geopriv><location-info>{info}</location-info><method>{method}</method></geopriv></{holder}>"
    )
}

fn reports(holders: &[&str]) -> Vec<Report> {
    read(format!("<presence>{}</presence>", holders.concat()).as_bytes()).unwrap()
}

#[test]
fn a_location_and_its_confidence_are_found_at_any_depth() {
    let (info, stated) =
        (format!("<location-info>{}</location-info>", circle()), "<confidence>68</confidence>");
    for holder in [
        format!("<geopriv>{info}{stated}</geopriv>"),
        format!("<device><status><a><geopriv>{stated}{info}</geopriv></a></status></device>"),
        held_by("tuple", "GPS", &circle().replace(POS, &[POS, stated].concat())),
    ] {
        let fix = reports(&[&holder]).remove(0).outcome.unwrap();
        assert_eq!((fix.shape, fix.confidence), (samples::circle(VAXHOLM, 25.0), Some(68)));
    }
}

#[test]
fn the_devices_own_position_comes_first_and_the_others_say_that_they_rank_lower() {
    let elsewhere = circle().replace("59.4025", "57.7");
    let holders = [
        held_by("device", "Manual", &elsewhere),
        held_by("person", "", &elsewhere),
        held_by("tuple", "Cell", &elsewhere),
        held_by("device", "GPS", &circle()),
    ];
    let fixes = reports(&[&holders.concat()]).into_iter().map(|report| report.outcome.unwrap());
    let ranked: Vec<_> =
        fixes.map(|fix| (fix.method.unwrap_or_default(), fix.warnings[1..].to_vec())).collect();
    let expected = [
        ("GPS", vec![]),
        ("Cell", vec![Warning::Secondary]),
        ("", vec![Warning::Secondary]),
        ("Manual", vec![Warning::EnteredByHand, Warning::Secondary]),
    ];
    assert_eq!(ranked, expected.map(|(method, warnings)| (method.to_owned(), warnings)));
}

#[test]
fn rule_4_a_home_address_is_never_the_callers_place() {
    let civic = "<civicAddress><RD>Hamngatan</RD></civicAddress>";
    let phone = held_by("device", "GPS", &circle());
    let address = |holders: &[&str]| reports(holders).remove(0).address.in_words();
    assert_eq!(address(&[&held_by("person", "", civic), &phone]), None);
    assert_eq!(address(&[&held_by("tuple", "Manual", civic), &phone]), None);
    assert_eq!(address(&[&held_by("tuple", "DHCP", civic), &phone]).unwrap(), "street Hamngatan");
    let alone = reports(&[&held_by("person", "", civic)]).remove(0);
    assert!(
        alone.address.lines.is_empty()
            && alone.outcome.unwrap_err().happened().contains("their home")
    );
}
