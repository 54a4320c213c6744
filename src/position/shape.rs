//! The shapes that a network answers with, and what may be concluded from one.

use geo::{Area, Centroid, Contains, Euclidean, InteriorPoint, InterpolatableLine, Intersects};
use geo::{Geometry, Point, Validation};
use serde::{Deserialize, Serialize};

use super::LatLon;
use super::outline::{FINE, Outline};
use super::point::{Plane, polar};

/// Serialises as the `shape` of the JSON interface, so these names are fixed.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Shape {
    Point {
        #[serde(flatten)]
        at: LatLon,
    },
    Circle {
        #[serde(flatten)]
        centre: LatLon,
        radius_m: f64,
    },
    Ellipse {
        #[serde(flatten)]
        centre: LatLon,
        semi_major_m: f64,
        semi_minor_m: f64,
        /// Of the major axis, clockwise from north, from 0 up to 180.
        angle_deg: f64,
    },
    Arc {
        #[serde(flatten)]
        mast: LatLon,
        inner_m: f64,
        outer_m: f64,
        start_deg: f64,
        sweep_deg: f64,
    },
    /// Rings do not repeat their first point.
    Polygon {
        outer: Vec<LatLon>,
        holes: Vec<Vec<LatLon>>,
    },
    Line {
        points: Vec<LatLon>,
    },
    /// Two or more parts, none of which is itself a `Multi`.
    Multi {
        parts: Vec<Shape>,
    },
}

impl Shape {
    /// An ellipse from its semi-axes in either order; `angle_deg` is that of the first.
    pub fn ellipse(centre: LatLon, first_m: f64, second_m: f64, angle_deg: f64) -> Self {
        let turn = if first_m < second_m { 90.0 } else { 0.0 };
        Self::Ellipse {
            centre,
            semi_major_m: first_m.max(second_m),
            semi_minor_m: first_m.min(second_m),
            angle_deg: (angle_deg + turn).rem_euclid(180.0) % 180.0,
        }
    }

    pub fn parts(&self) -> &[Shape] {
        match self {
            Self::Multi { parts } => parts,
            single => std::slice::from_ref(single),
        }
    }

    /// The origins of its arcs. A mast is not a caller (safety rule 1).
    pub fn masts(&self) -> impl Iterator<Item = LatLon> {
        self.parts().iter().filter_map(|part| match part {
            Self::Arc { mast, .. } => Some(*mast),
            _ => None,
        })
    }

    /// The point to pass on, which always lies inside the area (safety rule 1).
    pub fn point(&self) -> LatLon {
        let plane = self.plane();
        let inner = match self {
            Self::Arc { mast, inner_m, outer_m, start_deg, sweep_deg } => {
                return mast.travel(start_deg + sweep_deg / 2.0, (inner_m + outer_m) / 2.0);
            }
            Self::Multi { .. } => return self.largest_part().point(),
            Self::Polygon { .. } | Self::Line { .. } => match self.flat(FINE) {
                Geometry::Polygon(area) => area
                    .centroid()
                    .filter(|centre| area.contains(centre))
                    .or_else(|| area.interior_point()),
                Geometry::LineString(line) => line.point_at_ratio_from_start(&Euclidean, 0.5),
                _ => None,
            },
            Self::Point { .. } | Self::Circle { .. } | Self::Ellipse { .. } => None,
        };
        inner.map_or(plane.0, |point| plane.lift(point.0))
    }

    pub fn largest_part(&self) -> &Shape {
        let sized = self.parts().iter().rev().map(|part| (part.area_m2(), part));
        sized.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(self, |(_, part)| part)
    }

    pub fn area_m2(&self) -> f64 {
        self.parts().iter().map(|part| part.flat(FINE).unsigned_area()).sum()
    }

    /// How far from the point to pass on the caller may be: the figure after "±".
    /// Points and lines state no accuracy.
    pub fn reach_m(&self) -> Option<f64> {
        match self {
            Self::Circle { radius_m, .. } => Some(*radius_m),
            Self::Ellipse { semi_major_m, .. } => Some(*semi_major_m),
            // The furthest point of an arc is at one of its corners.
            Self::Arc { inner_m, outer_m, sweep_deg, .. } => {
                let middle = polar(0.0, inner_m.midpoint(*outer_m));
                let corner = |radius: f64| polar(sweep_deg.min(360.0) / 2.0, radius) - middle;
                [*inner_m, *outer_m]
                    .map(corner)
                    .map(|to| to.x.hypot(to.y))
                    .into_iter()
                    .reduce(f64::max)
            }
            _ if self.parts().iter().all(Self::is_bare) => None,
            _ => {
                let from = self.point();
                let outlines = self.outlines(FINE);
                let edge = outlines.iter().flat_map(Outline::points);
                edge.map(|point| from.distance_to(point)).reduce(f64::max)
            }
        }
    }

    /// Whether the point lies in the area or on its edge.
    pub fn contains(&self, point: LatLon) -> bool {
        let mut parts = self.parts().iter();
        parts.any(|part| part.flat(FINE).intersects(&Point(part.plane().flatten(point))))
    }

    /// False for a polygon whose edges cross, or whose holes are not within it.
    pub fn is_well_formed(&self) -> bool {
        !matches!(self, Self::Polygon { .. }) || self.flat(FINE).is_valid()
    }

    fn is_bare(&self) -> bool {
        matches!(self, Self::Point { .. } | Self::Line { .. })
    }

    /// The plane that the shape is built in.
    pub(super) fn plane(&self) -> Plane {
        let nowhere = Plane(LatLon::new(0.0, 0.0));
        match self {
            Self::Point { at: origin }
            | Self::Circle { centre: origin, .. }
            | Self::Ellipse { centre: origin, .. }
            | Self::Arc { mast: origin, .. } => Plane(*origin),
            Self::Polygon { outer: points, .. } | Self::Line { points } => {
                points.first().copied().map_or(nowhere, Plane)
            }
            Self::Multi { parts } => parts.first().map_or(nowhere, Self::plane),
        }
    }
}
