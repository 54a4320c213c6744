//! What may be concluded from a shape: the point to pass on, its size, and what lies inside it.

use geo::{Area, Centroid, Contains, Euclidean, InteriorPoint, InterpolatableLine, Intersects};
use geo::{Geometry, Point, Validation};

use super::outline::{FINE, Outline};
use super::point::polar;
use super::{LatLon, Shape};

impl Shape {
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
}
