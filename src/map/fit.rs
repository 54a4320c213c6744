//! The two views of a scene: the fix as large as it can be, and the fix in its surroundings.

use super::draw::Scene;
use super::{View, words};
use crate::position::{Fix, LatLon, Shape};

/// What is fitted spans this share of the map's width or height.
const SHARE: f64 = 0.7;
/// The fix gives up room for what lies near it, down to this share.
const LEAST_SHARE: f64 = 0.46;
/// A small fix gives up room for about a block of streets.
const BLOCK_M: f64 = 250.0;
/// A bare point may be kilometres off, so it is not shown as closely as a small area.
const AROUND_POINT_M: f64 = 5_000.0;
/// How many times its own reach is shown round a crossing, for a stretch of each arc.
const AROUND_CROSSING: f64 = 1.4;
/// The surroundings are at least this many times as wide as the fix's view, and this many metres.
const SURROUNDINGS: (f64, f64) = (3.0, 1_000.0);

/// The fix with what it has to be compared with, and whatever else costs it little of its size.
pub fn fix(scene: &Scene, size: (usize, usize)) -> Option<View> {
    let shapes = needed_shapes(scene);
    let mut points: Vec<LatLon> = shapes.iter().flat_map(|shape| edge(shape)).collect();
    points.extend(marked(scene));
    let mut view = View::fitting(&points, SHARE, size)?;
    if shapes.iter().all(|shape| is_point(shape)) {
        return Some(view.at_least(AROUND_POINT_M));
    }
    let least_scale = view.scale * LEAST_SHARE / SHARE;
    for wanted in wanted(scene).filter(|wanted| !wanted.is_empty()) {
        let more = [points.as_slice(), &wanted].concat();
        if let Some(wider) = View::fitting(&more, SHARE, size).filter(|it| it.scale >= least_scale)
        {
            (points, view) = (more, wider);
        }
    }
    Some(view.scaled(view.at_least(BLOCK_M).scale.max(least_scale)))
}

/// Everything that belongs to the fix, and the nearest place.
pub fn surroundings(scene: &Scene, size: (usize, usize)) -> Option<View> {
    let close = fix(scene, size)?;
    let others = scene.counterpart.map(|other| &other.shape).into_iter();
    let shapes = needed_shapes(scene).into_iter().chain(others).chain(scene.arcs.iter().copied());
    let caller = scene.fix.map_or(close.centre.into(), |fix| fix.shape.point());
    let points: Vec<LatLon> = shapes
        .flat_map(|shape| edge(shape).into_iter().chain(shape.masts()))
        .chain(marked(scene))
        .chain(wanted(scene).flatten())
        .chain(scene.trail.iter().map(|(_, at)| *at))
        .chain(words::nearest_place(caller).map(|place| place.at))
        .collect();
    let least_m = (SURROUNDINGS.0 * close.across_m()).max(SURROUNDINGS.1);
    Some(View::fitting(&points, SHARE, size)?.at_least(least_m))
}

fn needed_shapes<'a>(scene: &Scene<'a>) -> Vec<&'a Shape> {
    let own = scene.fix.map(|fix| &fix.shape);
    // An earlier call's place is fitted only for want of any other.
    let earlier = scene.earlier.first().filter(|_| own.is_none());
    // A point has no size to lose, and is judged by the area beside it.
    let beside = scene.counterpart.filter(|_| own.is_some_and(is_point));
    let named = scene.rivals.iter().chain(earlier).map(|(shape, _)| *shape);
    own.into_iter().chain(named).chain(beside.map(|fix| &fix.shape)).collect()
}

/// The place that the operator has gone to.
fn marked(scene: &Scene) -> impl Iterator<Item = LatLon> {
    let stretches = scene.way.iter().flat_map(|way| way.stretches.concat());
    scene.pin.iter().map(|(at, _)| *at).chain(stretches)
}

/// What is shown whole or not fitted at all, the most important first.
fn wanted(scene: &Scene) -> impl Iterator<Item = Vec<LatLon>> {
    let of_fix = |points: fn(&Fix) -> Vec<LatLon>| scene.fix.map(points).unwrap_or_default();
    let around_crossing = |fix: &Fix| {
        let radius_m = AROUND_CROSSING * fix.shape.reach_m()?;
        Some(edge(&Shape::Circle { centre: fix.shape.point(), radius_m }))
    };
    [
        of_fix(|fix| fix.other_reading.iter().flat_map(edge).collect()),
        scene.handed_over.into_iter().collect(),
        of_fix(|fix| fix.shape.masts().collect()),
        scene.fix.filter(|_| !scene.arcs.is_empty()).and_then(around_crossing).unwrap_or_default(),
        scene.counterpart.map(|other| edge(&other.shape)).unwrap_or_default(),
        scene.vehicle.map(|fix| fix.trail.clone()).unwrap_or_default(),
    ]
    .into_iter()
}

fn is_point(shape: &Shape) -> bool {
    matches!(shape, Shape::Point { .. })
}

fn edge(shape: &Shape) -> Vec<LatLon> {
    let tolerance_m = shape.reach_m().map_or(50.0, |reach_m| reach_m / 50.0);
    shape.outlines(tolerance_m).iter().flat_map(|outline| outline.points()).collect()
}
