//! A caller's area laid flat, in metres east and south of the point to pass on, so that streets and
//! roads can be measured against it.

use geo::line_intersection::{LineIntersection, line_intersection};
use geo::{Coord, Distance, Euclidean, Geometry, Intersects};
use geo::{Line, LinesIter, MapCoords, Point};

use super::World;
use super::regions::in_degrees;
use crate::position::{LatLon, Shape};

pub struct Area {
    pub point: LatLon,
    /// 0 where the shape has no size.
    pub reach_m: f64,
    origin: World,
    parallel_m: f64,
    parts: Vec<Geometry>,
}

impl Area {
    pub fn of(shape: &Shape) -> Self {
        let (point, reach_m) = (shape.point(), shape.reach_m().unwrap_or(0.0));
        let origin = World::from(point);
        let empty =
            Self { point, reach_m, origin, parallel_m: origin.parallel_m(), parts: Vec::new() };
        let flat =
            |part: &Geometry| part.map_coords(|at| empty.flat(LatLon::new(at.y, at.x).into()));
        Self { parts: in_degrees(shape).iter().map(flat).collect(), ..empty }
    }

    pub fn flat(&self, at: World) -> Coord {
        let at = at.near(self.origin);
        Coord { x: at.x - self.origin.x, y: at.y - self.origin.y } * self.parallel_m
    }

    pub fn world(&self, at: Coord) -> World {
        World {
            x: self.origin.x + at.x / self.parallel_m,
            y: self.origin.y + at.y / self.parallel_m,
        }
    }

    /// The legs of a path.
    pub fn legs(&self, path: impl Iterator<Item = World> + Clone) -> impl Iterator<Item = Line> {
        let points = path.map(|at| self.flat(at));
        points.clone().zip(points.skip(1)).map(|(from, to)| Line::new(from, to))
    }

    pub fn contains(&self, at: Coord) -> bool {
        self.parts.iter().any(|part| part.intersects(&at))
    }

    pub fn meets(&self, leg: Line) -> bool {
        length(nearest_on(leg)) <= 1.1 * self.reach_m
            && self.parts.iter().any(|part| part.intersects(&leg))
    }

    /// From its edge, and 0 inside.
    pub fn distance_m(&self, to: LatLon) -> f64 {
        let at = self.flat(to.into());
        // Far from its origin the plane stretches, which the true distance puts right.
        let scale = self.point.distance_to(to) / length(at).max(1e-6);
        self.gap(at) * scale
    }

    /// The point of these legs that is nearest to the area, for legs that do not meet it.
    pub fn nearest(&self, legs: &[Line]) -> Option<Coord> {
        let least = legs.iter().map(|leg| length(nearest_on(*leg))).reduce(f64::min)?;
        let close = legs.iter().filter(|leg| length(nearest_on(**leg)) <= least + self.reach_m);
        let corners = self.edges().map(|edge| edge.start).chain([Coord::zero()]);
        let corners: Vec<Coord> = corners.collect();
        // Two lines are nearest at a corner of one of them.
        let pairs =
            close.flat_map(|leg| corners.iter().map(|corner| (closest(*leg, *corner), *corner)));
        pairs.min_by(|a, b| length(a.0 - a.1).total_cmp(&length(b.0 - b.1))).map(|(at, _)| at)
    }

    /// The parts of a leg that lie inside.
    pub fn clip(&self, leg: Line) -> Vec<Line> {
        if !self.meets(leg) {
            return Vec::new();
        }
        let crossings = self.edges().filter_map(|edge| match line_intersection(edge, leg)? {
            LineIntersection::SinglePoint { intersection, .. } => Some(intersection),
            LineIntersection::Collinear { .. } => None,
        });
        let mut cuts: Vec<Coord> = crossings.chain([leg.start, leg.end]).collect();
        cuts.sort_by(|a, b| length(*a - leg.start).total_cmp(&length(*b - leg.start)));
        let pieces = cuts.windows(2).map(|ends| Line::new(ends[0], ends[1]));
        pieces.filter(|piece| self.contains((piece.start + piece.end) / 2.0)).collect()
    }

    fn gap(&self, at: Coord) -> f64 {
        self.parts.iter().map(|part| Euclidean.distance(&Point(at), part)).fold(f64::MAX, f64::min)
    }

    fn edges(&self) -> impl Iterator<Item = Line> {
        let areas = self.parts.iter().filter_map(|part| match part {
            Geometry::Polygon(area) => Some(area),
            _ => None,
        });
        areas.flat_map(LinesIter::lines_iter)
    }
}

pub fn length(step: Coord) -> f64 {
    (step.x * step.x + step.y * step.y).sqrt()
}

/// The point of a leg that is nearest to the point to pass on.
pub fn nearest_on(leg: Line) -> Coord {
    closest(leg, Coord::zero())
}

pub fn closest(leg: Line, to: Coord) -> Coord {
    let (step, offset) = (leg.delta(), to - leg.start);
    let along = (offset.x * step.x + offset.y * step.y)
        / (step.x * step.x + step.y * step.y).max(f64::MIN_POSITIVE);
    leg.start + step * along.clamp(0.0, 1.0)
}
