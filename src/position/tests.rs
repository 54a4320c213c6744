//! Geometry against the ellipsoid, and the wording of sizes and coordinates.

use proptest::prelude::*;

use super::samples::{VAXHOLM, arc, circle, frame, seeded};
use super::*;

fn anywhere() -> impl Strategy<Value = LatLon> {
    (-89.0..89.0, -180.0..180.0).prop_map(|(lat, lon)| LatLon::new(lat, lon))
}

/// The vertices of an outline, and the middle of each edge as drawn straight in degrees.
fn drawn_points(shape: &Shape) -> Vec<LatLon> {
    let points: Vec<LatLon> = shape.exact_outlines()[0].paths()[0].to_vec();
    let middles = points.windows(2).map(|edge| {
        let east = (edge[1].lon - edge[0].lon + 540.0) % 360.0 - 180.0;
        LatLon::new((edge[0].lat + edge[1].lat) / 2.0, edge[0].lon + east / 2.0)
    });
    middles.chain(points.clone()).collect()
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn a_circle_is_within_a_metre_at_any_latitude(centre in anywhere(), radius in 1.0..30_000.0) {
        for point in drawn_points(&circle(centre, radius)) {
            prop_assert!((centre.distance_to(point) - radius).abs() < 1.0);
        }
    }

    #[test]
    fn an_ellipse_is_within_a_metre_at_any_latitude(
        centre in anywhere(), a in 10.0..30_000.0, ratio in 0.3..1.0, angle in 0.0..180.0f64,
    ) {
        let b: f64 = a * ratio;
        for point in drawn_points(&Shape::ellipse(centre, a, b, angle)) {
            let (sin, cos) = (centre.bearing_to(point) - angle).to_radians().sin_cos();
            let radius = a * b / (b * cos).hypot(a * sin);
            prop_assert!((centre.distance_to(point) - radius).abs() < 1.0);
        }
    }

    #[test]
    fn a_long_edge_follows_the_geodesic(from in anywhere(), bearing in 0.0..360.0) {
        let line = Shape::Line { points: vec![from, from.travel(bearing, 30_000.0)] };
        for point in drawn_points(&line) {
            prop_assert!(from.travel(bearing, from.distance_to(point)).distance_to(point) < 1.0);
        }
    }

    #[test]
    fn rule_1_the_point_of_an_arc_is_inside_it_and_its_reach_covers_it(
        mast in anywhere(), inner_m in 0.0..20_000.0, depth in 5.0..5_000.0,
        start_deg in 0.0..360.0, sweep_deg in 1.0..=360.0,
    ) {
        let outer_m = inner_m + depth;
        let shape = Shape::Arc { mast, inner_m, outer_m, start_deg, sweep_deg };
        prop_assert!(shape.contains(shape.point()));
        let corner = mast.travel(start_deg, outer_m);
        prop_assert!(shape.point().distance_to(corner) <= shape.reach_m().unwrap() + 0.3);
    }

    #[test]
    fn rule_1_the_point_of_a_star_shaped_polygon_is_inside_it(
        centre in anywhere(), spokes in prop::collection::vec(10.0..9_000.0f64, 3..16),
    ) {
        let step = 360.0 / spokes.len() as f64;
        let outer = spokes.iter().zip(0..).map(|(m, n)| centre.travel(step * f64::from(n), *m));
        let shape = Shape::Polygon { outer: outer.collect(), holes: vec![] };
        prop_assert!(shape.contains(shape.point()));
    }

    #[test]
    fn rule_2_a_size_is_never_rounded_down(metres in 0.1..100_000.0f64) {
        let text = words::size(metres);
        let (number, unit) = text.split_once(' ').unwrap();
        let said = number.parse::<f64>().unwrap() * if unit == "km" { 1000.0 } else { 1.0 };
        prop_assert!(said >= metres - 0.001 && said <= metres * 1.11 + 1.0, "{metres}: {text}");
    }
}

#[test]
fn rule_1_a_mast_is_not_the_caller() {
    let point = arc().point();
    assert!((VAXHOLM.distance_to(point) - 1375.0).abs() < 0.01);
    assert!((VAXHOLM.bearing_to(point) - 50.0).abs() < 0.001);
    assert!(!arc().contains(VAXHOLM));
}

#[test]
fn rule_1_the_point_avoids_a_hole_and_picks_the_largest_part() {
    assert!(!frame().contains(VAXHOLM));
    assert!(frame().contains(frame().point()));
    let far = VAXHOLM.travel(0.0, 5_000.0);
    let parts = vec![circle(VAXHOLM, 50.0), circle(far, 60.0), Shape::Point { at: VAXHOLM }];
    let multi = Shape::Multi { parts };
    assert_eq!(multi.point(), far);
    assert_eq!(words::accuracy(multi.reach_m()), "±5.1 km");
}

#[test]
fn rule_2_points_and_lines_have_no_accuracy() {
    let line = Shape::Line { points: vec![VAXHOLM, VAXHOLM.travel(90.0, 800.0)] };
    assert!((VAXHOLM.distance_to(line.point()) - 400.0).abs() < 0.01);
    for shape in [line, Shape::Point { at: VAXHOLM }] {
        assert_eq!(words::accuracy(shape.reach_m()), "accuracy unknown");
    }
}

#[test]
fn shapes_read_as_a_dispatcher_would_say_them() {
    assert_eq!(words::shape(&arc()), "Arc 1.1–1.7 km from the mast, bearing 20° to 80°");
    assert_eq!(words::shape(&frame()), "Polygon of 6.4 km², 4 corners, 1 hole");
    let ellipse = Shape::ellipse(VAXHOLM, 40.0, 66.0, 315.0);
    assert_eq!(words::shape(&ellipse), "Ellipse 140 m long, 80 m wide, NE–SW");
    let ring = Shape::Arc {
        mast: VAXHOLM,
        inner_m: 559.0,
        outer_m: 1101.0,
        start_deg: 0.0,
        sweep_deg: 360.0,
    };
    assert_eq!(words::shape(&ring), "Ring 550 m–1.2 km from the mast, all round");
}

#[test]
fn rule_8_every_format_has_its_name_and_unit_marks() {
    let stockholm = LatLon::new(59.3293, 18.0686);
    let written = Format::ALL.iter().filter_map(|format| format.write(stockholm));
    assert_eq!(
        written.map(|one| one.to_string()).collect::<Vec<_>>(),
        [
            "59.32930°N 18.06860°E (WGS 84 degrees)",
            "59°19.758′N 18°04.116′E (WGS 84 deg min)",
            "59°19′45.48″N 18°04′06.96″E (WGS 84 DMS)",
            "N 6580743 m E 674572 m (SWEREF 99 TM)",
            "X 6580909 m Y 1628833 m (RT 90 2.5 gon V)",
            "34V E 333230 m N 6580391 m (UTM WGS 84)",
            "34V CL 33230 80391 (MGRS)",
        ]
    );
}

#[test]
fn rounding_carries_into_the_degrees_and_hemispheres_are_letters() {
    let written = Format::Minutes.write(LatLon::new(-59.999_999_9, -0.102)).unwrap();
    assert_eq!(written.figures, "60°00.000′S 0°06.120′W");
}

#[test]
fn no_national_grid_is_offered_outside_its_area() {
    let grids = |lat, lon| {
        let national = [Format::Sweref99tm, Format::Rt90, Format::British, Format::Polish];
        national
            .into_iter()
            .filter(|f| f.write(LatLon::new(lat, lon)).is_some())
            .collect::<Vec<_>>()
    };
    for (lat, lon) in
        [(55.605, 13.0), (56.046, 12.694), (65.83, 24.14), (69.06, 20.55), (58.89, 11.0)]
    {
        assert_eq!(grids(lat, lon), [Format::Sweref99tm, Format::Rt90], "{lat} {lon}");
    }
    assert_eq!(grids(51.514, -0.102), [Format::British]);
    assert_eq!(grids(52.23, 21.01), [Format::Polish]);
    // Oslo, Copenhagen, Helsinki, Mariehamn, Belfast and Berlin.
    for (lat, lon) in [
        (59.91, 10.75),
        (55.68, 12.57),
        (60.17, 24.94),
        (60.1, 19.94),
        (54.6, -5.93),
        (52.52, 13.4),
    ] {
        assert_eq!(grids(lat, lon), [], "{lat} {lon}");
    }
}

#[test]
fn every_result_code_tells_what_happened_and_what_to_do() {
    for code in 1..1000 {
        let failure = Failure::saying(Cause::Result(code), "SLOGAN");
        assert!(failure.sentence().contains(". Ask the caller"), "{failure}");
        assert!(failure.to_string().ends_with(&format!("Result {code}: SLOGAN")));
        assert!(failure.label().len() <= 12);
    }
}
