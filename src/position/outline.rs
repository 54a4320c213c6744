//! Turns a shape into geodesic outlines, as finely as the purpose needs.

use geo::{Coord, Geometry, GeometryCollection, LineString, MapCoords, Point, Polygon};

use super::point::{Plane, polar};
use super::{LatLon, Shape};

/// The tolerance in metres for measuring and exporting.
pub const FINE: f64 = 0.25;

/// No curve or edge gets more steps than this. It holds [`FINE`] to a radius of 200 km.
const MAX_STEPS: f64 = 2048.0;
const EARTH_RADIUS_M: f64 = 6_371_000.0;

/// One part of a shape, as points to be joined by straight lines.
#[derive(Debug, Clone, PartialEq)]
pub enum Outline {
    /// Closed rings: the outer one, then its holes.
    Area(Vec<Vec<LatLon>>),
    Line(Vec<LatLon>),
    Point(LatLon),
}

impl Outline {
    pub fn paths(&self) -> Vec<&[LatLon]> {
        match self {
            Self::Area(rings) => rings.iter().map(Vec::as_slice).collect(),
            Self::Line(points) => vec![points],
            Self::Point(point) => vec![std::slice::from_ref(point)],
        }
    }

    pub fn points(&self) -> impl Iterator<Item = LatLon> {
        self.paths().into_iter().flatten().copied()
    }
}

impl Shape {
    /// One outline a part, within 1 m of the true edge for shapes up to 30 km.
    pub fn exact_outlines(&self) -> Vec<Outline> {
        self.outlines(FINE)
    }

    /// One outline a part, each straying from the true edge by about `tolerance_m` at most.
    pub fn outlines(&self, tolerance_m: f64) -> Vec<Outline> {
        let outline = |part: &Self| {
            let plane = part.plane();
            let lift = |path: &LineString| lift_path(plane, path, tolerance_m);
            match part.flat(tolerance_m) {
                Geometry::Polygon(area) => {
                    let rings = std::iter::once(area.exterior()).chain(area.interiors());
                    Outline::Area(rings.map(lift).collect())
                }
                Geometry::LineString(line) => Outline::Line(lift(&line)),
                _ => Outline::Point(plane.0),
            }
        };
        self.parts().iter().map(outline).collect()
    }

    /// The shape in another's plane.
    pub(super) fn flat_in(&self, plane: Plane, tolerance_m: f64) -> Geometry {
        let own = self.plane();
        let flat = self.flat(tolerance_m);
        if own.0 == plane.0 { flat } else { flat.map_coords(|at| plane.flatten(own.lift(at))) }
    }

    /// The shape in its own plane.
    pub(super) fn flat(&self, tolerance_m: f64) -> Geometry {
        let plane = self.plane();
        let path = |points: &Vec<LatLon>| points.iter().map(|p| plane.flatten(*p)).collect();
        let arc = |radius: f64, start: f64, sweep: f64| {
            angles(radius, sweep, tolerance_m).map(move |turn| polar(start + turn, radius))
        };
        let ring = |radius: f64| arc(radius, 0.0, 360.0).skip(1).collect();
        match *self {
            Self::Point { .. } => Point::new(0.0, 0.0).into(),
            Self::Circle { radius_m, .. } => Polygon::new(ring(radius_m), vec![]).into(),
            Self::Ellipse { semi_major_m, semi_minor_m, angle_deg, .. } => {
                let major = polar(angle_deg, semi_major_m);
                let minor = polar(angle_deg + 90.0, semi_minor_m);
                let edge = angles(semi_major_m, 360.0, tolerance_m).skip(1).map(f64::to_radians);
                Polygon::new(edge.map(|t| major * t.cos() + minor * t.sin()).collect(), vec![])
                    .into()
            }
            Self::Arc { inner_m, outer_m, sweep_deg, .. } if sweep_deg >= 360.0 => {
                let hole = (inner_m > 0.0).then(|| ring(inner_m));
                Polygon::new(ring(outer_m), hole.into_iter().collect()).into()
            }
            Self::Arc { inner_m, outer_m, start_deg, sweep_deg, .. } => {
                let back = arc(inner_m, start_deg + sweep_deg, -sweep_deg);
                let mut edge: Vec<Coord> = arc(outer_m, start_deg, sweep_deg).chain(back).collect();
                edge.dedup();
                Polygon::new(edge.into(), vec![]).into()
            }
            Self::Polygon { ref outer, ref holes } => {
                Polygon::new(path(outer), holes.iter().map(path).collect()).into()
            }
            Self::Line { ref points } => Geometry::LineString(path(points)),
            Self::Multi { ref parts } => Geometry::GeometryCollection(GeometryCollection(
                parts.iter().map(|part| part.flat_in(plane, tolerance_m)).collect(),
            )),
        }
    }
}

/// Degrees from 0 to `sweep`, in steps whose chords stay within the tolerance of the curve.
///
/// The number of steps is even, so that the bisector of even the thinnest arc is a vertex.
fn angles(radius_m: f64, sweep_deg: f64, tolerance_m: f64) -> impl Iterator<Item = f64> {
    let step = (8.0 * tolerance_m / radius_m).sqrt().to_degrees().min(10.0);
    let steps = (2.0 * (sweep_deg.abs() / step / 2.0).ceil()).clamp(2.0, MAX_STEPS);
    (0..=steps as u32).map(move |n| sweep_deg * f64::from(n) / steps)
}

/// Lifts a path to the globe, cutting long edges up.
///
/// A line that is straight in degrees bows away from the geodesic by L²·tan(lat)/8R.
fn lift_path(plane: Plane, path: &LineString, tolerance_m: f64) -> Vec<LatLon> {
    let mut points: Vec<LatLon> = path.0.first().map(|at| plane.lift(*at)).into_iter().collect();
    let most = (8.0 * MAX_STEPS / path.0.len() as f64).clamp(1.0, MAX_STEPS);
    for edge in path.lines() {
        let length = edge.dx().hypot(edge.dy());
        let end = plane.lift(edge.end);
        let highest = end.lat.abs().to_radians() + length / EARTH_RADIUS_M;
        let bend = highest.min(89.999_f64.to_radians()).tan().max(1.0);
        let longest = (4.0 * EARTH_RADIUS_M * tolerance_m / bend).sqrt();
        let steps = (length / longest).ceil().clamp(1.0, most);
        let between = (1..steps as u32).map(|n| edge.start + edge.delta() * (f64::from(n) / steps));
        points.extend(between.map(|at| plane.lift(at)).chain([end]));
    }
    points
}
