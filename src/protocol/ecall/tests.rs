//! MSDs written bit by bit, independently of the code that reads them.

use proptest::prelude::*;

use super::*;
use crate::packets::msd::Fields;
use crate::position::Vehicle;
use crate::position::samples::{VAXHOLM, circle, seeded};

fn vehicle(fields: &Fields) -> Vehicle {
    read(&fields.octets()).unwrap().circumstances.vehicle.unwrap()
}

fn fix(fields: &Fields) -> Result<Fix, String> {
    read(&fields.octets()).unwrap().outcome.map_err(|failure| failure.happened())
}

#[test]
fn both_versions_give_the_vehicle_and_a_circle_with_its_trail() {
    for fields in [Fields::crash(), Fields::crash().of_version_2("11")] {
        let (vehicle, fix) = (vehicle(&fields), fix(&fields).unwrap());
        assert_eq!(
            vehicle.in_a_line(),
            "Automatic eCall: van, diesel + electric, 2 occupants, heading 90° E"
        );
        assert_eq!(vehicle.vin, "YV1ZZZZZZZZ012345");
        assert_eq!(
            (fix.shape, fix.confidence, fix.warnings),
            (circle(VAXHOLM, 150.0), Some(95), vec![])
        );
        assert_eq!((fix.time, fix.heading_deg), ("2026-12-20T10:57:00Z".parse().ok(), Some(90.0)));
        let ways: Vec<String> =
            fix.trail.iter().map(|at| crate::position::words::way(VAXHOLM, *at)).collect();
        assert_eq!(ways, ["63 m W", "130 m W"], "the second step goes on from the first");
    }
}

#[test]
fn version_2_may_leave_its_earlier_points_out() {
    for (present, points) in [("00", 0), ("10", 1), ("01", 0)] {
        let fields = Fields::crash().of_version_2(present);
        assert_eq!(
            (fix(&fields).unwrap().trail.len(), vehicle(&fields).occupants),
            (points, Some(2))
        );
    }
}

#[test]
fn rule_2_an_untrusted_position_is_a_bare_point_with_a_warning() {
    let fields = Fields { control: "010", ..Fields::crash() };
    let fix = fix(&fields).unwrap();
    assert_eq!(
        (fix.shape, fix.confidence, fix.warnings),
        (Shape::Point { at: VAXHOLM }, None, vec![Warning::Untrusted])
    );
    assert!(vehicle(&fields).in_a_line().starts_with("TEST CALL. Manual eCall"));
}

#[test]
fn rule_3_an_unknown_or_impossible_place_gives_no_dot_and_keeps_the_vehicle() {
    let unknown = i32::MAX.into();
    for (place, why) in [
        ([unknown, 1], "does not know"),
        ([1, unknown], "does not know"),
        ([0, 0], "placeholder"),
        ([324_000_001, 1], "out of range"),
        ([1, -648_000_001], "out of range"),
    ] {
        let fields = Fields { place, ..Fields::crash() };
        assert!(fix(&fields).unwrap_err().contains(why), "{place:?}");
        assert_eq!(vehicle(&fields), vehicle(&Fields::crash()));
    }
}

#[test]
fn an_unknown_time_direction_or_count_costs_only_itself() {
    let fields = Fields { time: 0, direction: 180, occupants: 255, ..Fields::crash() };
    let fix = fix(&fields).unwrap();
    assert_eq!((fix.shape.point(), fix.time, fix.heading_deg), (VAXHOLM, None, None));
    assert!(vehicle(&fields).in_a_line().ends_with("occupants unknown, direction unknown"));
}

#[test]
fn what_a_later_edition_adds_is_skipped_exactly() {
    for (kind, extensions) in [
        ("1 0 000011", "0 000001 01 00000001 10101010"),
        ("1 1 00000001 01000000", "1 00000011 101 00000000 10000000 00000001 11111111"),
    ] {
        let fields = Fields {
            head: "011 1".into(),
            kind,
            fuels: format!("1 0100000 1 {extensions}"),
            tail: format!("{extensions} 00000011 00001000 10000001 00000000 00000001 11001010"),
            ..Fields::crash()
        };
        let vehicle = vehicle(&fields);
        assert_eq!(
            (fix(&fields), vehicle.category, vehicle.fuels),
            (fix(&Fields::crash()), None, vec!["diesel".into()])
        );
        let data = vehicle.additional_data.unwrap();
        assert_eq!([data.oid, data.hex], ["8.128", "ca"]);
    }
}

#[test]
fn another_version_or_a_bad_vin_is_refused() {
    let refusal = |fields: Fields| read(&fields.octets()).unwrap_err();
    assert_eq!(refusal(Fields { version: 1, ..Fields::crash() }), BadMsd::Withdrawn);
    assert_eq!(refusal(Fields { version: 4, ..Fields::crash() }), BadMsd::Version(4));
    assert_eq!(refusal(Fields { vin: [33; 17], ..Fields::crash() }), BadMsd::Vin);
    assert!(read(&[3, 192, 0]).unwrap_err().to_string().contains("length"));
}

#[test]
fn rule_3_one_that_is_cut_off_is_refused_until_its_position_is_whole() {
    let whole = Fields::crash().octets();
    let fixes: Vec<Fix> =
        (0..whole.len()).filter_map(|end| read(&whole[..end]).ok()?.outcome.ok()).collect();
    assert!(fixes.iter().all(|it| it.shape.point() == VAXHOLM && it.warnings == [Warning::CutOff]));
    assert_eq!(fixes.len(), 7, "its direction, steps and occupants take that many octets");
    assert_eq!(
        read(&[whole.clone(), vec![0xff; 102]].concat()),
        read(&whole),
        "padding is ignored"
    );
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn rule_11_what_a_simulated_vehicle_writes_reads_back_marked(lat in -80.0..80.0, lon in -179.0..179.0, half_turn in 0..180u16) {
        let at = LatLon::new(lat, lon);
        let sent = Vehicle { heading_deg: Some(2 * half_turn), ..vehicle(&Fields::crash()) };
        let trail = vec![at.travel(10.0, 60.0), at.travel(200.0, 90.0)];
        let report = read(&write(&sent, &Fix { trail: trail.clone(), ..circle(at, 1.0).into() })).unwrap();
        let (fix, got) = (report.outcome.unwrap(), report.circumstances.vehicle.unwrap());
        prop_assert_eq!(Vehicle { additional_data: None, ..got }, sent);
        prop_assert!(fix.shape.point().distance_to(at) < 0.05 && fix.warnings.contains(&Warning::Simulated));
        prop_assert!(fix.trail.len() == 2 && fix.trail.iter().zip(trail).all(|(a, b)| a.distance_to(b) < 5.0));
    }

    #[test]
    fn no_damage_makes_it_panic_or_leave_the_earth(damage in prop::collection::vec((0..38usize, any::<u8>()), 1..6)) {
        let mut octets = Fields::crash().octets();
        damage.into_iter().for_each(|(at, octet)| octets[at] = octet);
        if let Ok(Report { outcome: Ok(fix), .. }) = read(&octets) {
            prop_assert!(fix.trail.iter().chain([&fix.shape.point()]).all(|at| at.is_on_earth()));
        }
    }
}
