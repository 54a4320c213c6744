//! A road that the caller names, and its stretch through the caller's area: "on the E4" turns an arc
//! of kilometres into some hundred metres of road.

use std::sync::Arc;

use geo::{Coord, Line, LineString, Simplify};

use crate::map::World;
use crate::map::area::{Area, length, nearest_on};
use crate::position::{LatLon, Shape};

/// With no area to narrow it, a road that reaches further than this from its middle is no place.
const WHOLE_M: f64 = 10_000.0;
/// A road is by a town for this far beyond where it is nearest.
const BY_TOWN_M: f64 = 3_000.0;
/// Lines this close together are one road: its two carriageways, or a ramp.
const ONE_ROAD_M: f64 = 60.0;
/// A stretch is followed in about this many steps.
const STEPS: f64 = 300.0;
const MOST_STRETCHES: usize = 8;

#[derive(Debug, Clone, PartialEq)]
pub struct Way {
    pub lines: Arc<[Vec<World>]>,
    /// Its parts within the area, the longest first. If it misses the area, its nearest part.
    pub stretches: Vec<Vec<LatLon>>,
    /// What the stretches were worked out for, once they have been.
    narrowed_to: Option<Option<Shape>>,
}

impl Way {
    /// There must be at least one point.
    pub fn new(lines: Vec<Vec<World>>) -> Self {
        Self { lines: lines.into(), stretches: Vec::new(), narrowed_to: None }
    }

    /// The middle of its longest stretch.
    pub fn point(&self) -> LatLon {
        Shape::lines(&self.stretches)
            .map_or_else(|| self.nearest_to(self.extent().0), |shape| shape.point())
    }

    pub fn lengths_m(&self) -> impl Iterator<Item = f64> + Clone {
        self.stretches
            .iter()
            .map(|points| points.windows(2).map(|leg| length(leg[0].offset_to(leg[1]))).sum())
    }

    pub(super) fn distance_m(&self, area: &Area) -> f64 {
        let legs = self.legs(area);
        match legs.iter().any(|leg| area.meets(*leg)) {
            true => 0.0,
            false => area.nearest(&legs).map_or(0.0, |at| area.distance_m(area.world(at).into())),
        }
    }

    pub(super) fn nearest_to(&self, point: LatLon) -> LatLon {
        let plane = Area::of(&Shape::Point { at: point });
        let nearest = self
            .legs(&plane)
            .into_iter()
            .map(nearest_on)
            .min_by(|a, b| length(*a).total_cmp(&length(*b)));
        nearest.map_or(point, |at| plane.world(at).into())
    }

    pub(super) fn passes_within(&self, point: LatLon, metres: f64) -> bool {
        length(point.offset_to(self.nearest_to(point))) <= metres
    }

    /// Keeps the part that is nearest to a town, and says whether that is within so many metres.
    pub(super) fn keep_near(&mut self, town: LatLon, metres: f64) -> bool {
        let plane = Area::of(&Shape::Point { at: town });
        let apart = |line: &Vec<World>| {
            plane
                .legs(line.iter().copied())
                .map(|leg| length(nearest_on(leg)))
                .fold(f64::MAX, f64::min)
        };
        let least = self.lines.iter().map(apart).fold(f64::MAX, f64::min);
        self.lines =
            self.lines.iter().filter(|line| apart(line) <= least + BY_TOWN_M).cloned().collect();
        least <= metres
    }

    pub(super) fn is_narrowed_to(&self, shape: Option<&Shape>) -> bool {
        self.narrowed_to.as_ref().is_some_and(|it| it.as_ref() == shape)
    }

    /// Gives its distance from the area.
    pub(super) fn narrow(&mut self, shape: Option<&Shape>) -> Option<f64> {
        let around = |centre, radius_m| Area::of(&Shape::Circle { centre, radius_m });
        let area = shape.map(Area::of);
        let from_area_m = area.as_ref().map(|area| self.distance_m(area));
        let within = match area.zip(from_area_m) {
            Some((area, 0.0)) => Some(area),
            // An area is a probability, so the caller may well be on a road just outside it.
            Some((area, metres)) => area.nearest(&self.legs(&area)).map(|at| {
                around(area.world(at).into(), area.reach_m.max(metres).clamp(ONE_ROAD_M, WHOLE_M))
            }),
            None => Some(self.extent())
                .filter(|it| it.1 <= WHOLE_M)
                .map(|(middle, metres)| around(middle, 1.1 * metres + 1.0)),
        };
        self.stretches = within.map(|area| stretches(&self.legs(&area), &area)).unwrap_or_default();
        self.narrowed_to = Some(shape.cloned());
        from_area_m
    }

    fn legs(&self, plane: &Area) -> Vec<Line> {
        self.lines.iter().flat_map(|line| plane.legs(line.iter().copied())).collect()
    }

    /// The middle of its bounds, and how far their corners are from there.
    fn extent(&self) -> (LatLon, f64) {
        let corner = |pick: fn(f64, f64) -> f64| {
            let points = self.lines.iter().flatten().copied();
            points
                .reduce(|a, b| World { x: pick(a.x, b.x), y: pick(a.y, b.y) })
                .unwrap_or(World { x: 0.5, y: 0.5 })
        };
        let (low, high) = (corner(f64::min), corner(f64::max));
        let middle = LatLon::from(World { x: low.x.midpoint(high.x), y: low.y.midpoint(high.y) });
        (middle, middle.distance_to(high.into()))
    }
}

/// A map has a road as many short lines, often two abreast. This gives one line from end to end for
/// each time that it passes through, and for each branch.
fn stretches(legs: &[Line], area: &Area) -> Vec<Vec<LatLon>> {
    let inside: Vec<Line> = legs.iter().flat_map(|leg| area.clip(*leg)).collect();
    let step_m =
        (inside.iter().map(|leg| length(leg.delta())).sum::<f64>() / STEPS).max(ONE_ROAD_M / 4.0);
    let hop_m = ONE_ROAD_M.max(2.5 * step_m);
    let mut points = Vec::<Coord>::new();
    for leg in &inside {
        let steps = (length(leg.delta()) / step_m).ceil().max(1.0);
        for at in (0..=steps as usize).map(|step| leg.start + leg.delta() * (step as f64 / steps)) {
            if points.last().is_none_or(|last| length(*last - at) >= step_m / 2.0) {
                points.push(at);
            }
        }
    }
    let mut paths = Vec::<Vec<Coord>>::new();
    while !points.is_empty() && paths.len() < MOST_STRETCHES {
        // What is furthest from anywhere is one end, and what is furthest from that is the other.
        let end = furthest_path(&points, 0, hop_m)[0];
        let path: Vec<Coord> =
            furthest_path(&points, end, hop_m).into_iter().map(|index| points[index]).collect();
        points.retain(|at| path.iter().all(|on| length(*on - *at) > hop_m));
        paths.push(path);
    }
    let metres =
        |path: &Vec<Coord>| path.windows(2).map(|leg| length(leg[1] - leg[0])).sum::<f64>();
    paths.sort_by(|a, b| metres(b).total_cmp(&metres(a)));
    let lifted = |mut path: Vec<Coord>| {
        path.resize(path.len().max(2), path[0]);
        LineString(path).simplify(2.0).coords().map(|at| area.world(*at).into()).collect()
    };
    paths.into_iter().map(lifted).collect()
}

/// The shortest way back to a point from the one that is furthest from it, in hops (Dijkstra).
fn furthest_path(points: &[Coord], from: usize, hop_m: f64) -> Vec<usize> {
    // Each has its distance so far, and the point before it.
    let mut open: Vec<_> = (0..points.len())
        .map(|index| (index, if index == from { 0.0 } else { f64::INFINITY }, from))
        .collect();
    let (mut before, mut last) = (vec![from; points.len()], from);
    while let Some(next) = (0..open.len())
        .filter(|at| open[*at].1.is_finite())
        .min_by(|a, b| open[*a].1.total_cmp(&open[*b].1))
    {
        let (index, metres, previous) = open.swap_remove(next);
        (before[index], last) = (previous, index);
        for (other, best, previous) in &mut open {
            let hop = length(points[*other] - points[index]);
            // A long hop costs a little more, so that the way keeps to the road and to one side of it.
            let through = metres + hop * (1.0 + 0.1 * hop / hop_m);
            if hop <= hop_m && through < *best {
                (*best, *previous) = (through, index);
            }
        }
    }
    std::iter::successors(Some(last), |index| (*index != from).then(|| before[*index])).collect()
}
