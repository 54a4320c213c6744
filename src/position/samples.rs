//! Shapes that tests share.

use super::{LatLon, Shape};

pub const VAXHOLM: LatLon = LatLon::new(59.4025, 18.3514);

pub fn circle(centre: LatLon, radius_m: f64) -> Shape {
    Shape::Circle { centre, radius_m }
}

pub fn arc() -> Shape {
    Shape::Arc { mast: VAXHOLM, inner_m: 1100.0, outer_m: 1650.0, start_deg: 20.0, sweep_deg: 60.0 }
}

/// From a mast 5 km away in this direction. It holds Vaxholm when `inner_m` is 4 700.
pub fn arc_from(way: f64, inner_m: f64) -> Shape {
    let (mast, start_deg) = (VAXHOLM.travel(way, 5_000.0), (way + 150.0) % 360.0);
    Shape::Arc { mast, inner_m, outer_m: inner_m + 550.0, start_deg, sweep_deg: 120.0 }
}

/// A square with a hole where its centroid is.
pub fn frame() -> Shape {
    let square = |reach| [45.0, 135.0, 225.0, 315.0].map(|to| VAXHOLM.travel(to, reach)).to_vec();
    Shape::Polygon { outer: square(2000.0), holes: vec![square(900.0)] }
}

/// Seeded, so that a failure repeats, and quick.
pub fn seeded(cases: u32) -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        cases,
        rng_seed: proptest::test_runner::RngSeed::Fixed(112),
        failure_persistence: None,
        ..Default::default()
    }
}
