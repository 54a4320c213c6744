//! Writes a shape as MLP spells it.

use crate::position::{LatLon, Shape};
use crate::protocol::mlp::StopAngle;

pub fn shape(shape: &Shape, stop_angle: StopAngle) -> String {
    let wrap = |name: &str, inner: String| format!("<{name}>{inner}</{name}>");
    let coords = |points: &[LatLon]| points.iter().map(coord).collect::<String>();
    let centred = |name, centre, figures: &[(&str, f64)]| {
        let figures: String = figures.iter().map(|(name, value)| element(name, *value)).collect();
        wrap(name, coord(centre) + &figures)
    };
    match shape {
        Shape::Point { at } => centred("Point", at, &[]),
        Shape::Circle { centre, radius_m } => {
            centred("CircularArea", centre, &[("radius", *radius_m)])
        }
        Shape::Ellipse { centre, semi_major_m: a, semi_minor_m: b, angle_deg } => centred(
            "EllipticalArea",
            centre,
            &[("angle", *angle_deg), ("semiMajor", *a), ("semiMinor", *b)],
        ),
        Shape::Arc { mast, inner_m, outer_m, start_deg, sweep_deg } => {
            let stop = match stop_angle {
                StopAngle::Bearing => (start_deg + sweep_deg) % 360.0,
                StopAngle::Sweep => *sweep_deg,
            };
            let figures = [
                ("inRadius", *inner_m),
                ("outRadius", *outer_m),
                ("startAngle", *start_deg),
                ("stopAngle", stop),
            ];
            centred("CircularArcArea", mast, &figures)
        }
        Shape::Polygon { outer, holes } => {
            let ring = |side, points| wrap(side, wrap("LinearRing", coords(points)));
            let holes: String = holes.iter().map(|hole| ring("innerBoundaryIs", hole)).collect();
            wrap("Polygon", ring("outerBoundaryIs", outer) + &holes)
        }
        Shape::Line { points } => wrap("LineString", coords(points)),
        Shape::Multi { parts } => {
            wrap("MultiPolygon", parts.iter().map(|part| self::shape(part, stop_angle)).collect())
        }
    }
}

pub fn element(name: &str, value: f64) -> String {
    format!("<{name}>{value:.0}</{name}>")
}

/// In the spelling of SS 636394 annex A.
fn coord(point: &LatLon) -> String {
    let north = if point.lat < 0.0 { 'S' } else { 'N' };
    let east = if point.lon < 0.0 { 'W' } else { 'E' };
    format!(
        "<coord><X>{north}{:.5}</X><Y>{east}{:.5}</Y></coord>",
        point.lat.abs(),
        point.lon.abs()
    )
}
