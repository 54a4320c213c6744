//! The shapes that a network answers with.

use serde::{Deserialize, Serialize};

use super::LatLon;
use super::point::Plane;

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

    /// One line or several. A line needs two points.
    pub fn lines(lines: &[Vec<LatLon>]) -> Option<Self> {
        let lines = lines.iter().filter(|points| points.len() > 1);
        let mut parts: Vec<_> = lines.map(|points| Self::Line { points: points.clone() }).collect();
        if parts.len() > 1 { Some(Self::Multi { parts }) } else { parts.pop() }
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
