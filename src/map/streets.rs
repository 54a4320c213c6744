//! The named streets at a position.

use geo::{Closest, Geometry, HaversineClosestPoint, Intersects, LineString, Point};

use super::World;
use super::regions::{distinct, in_degrees};
use super::tiles::{Kind, TileId, Tileset, Wait};
use crate::position::{LatLon, Shape};

/// A street further than this from the area is no help.
const NEAR_M: f64 = 200.0;
/// Every schema has all its street names by this zoom.
const NAMES_ZOOM: u8 = 15;
const MAX_TILES_A_SIDE: usize = 6;

#[derive(Default)]
pub struct Streets {
    /// With its distance from the point to pass on.
    pub nearest: Option<(String, f64)>,
    /// The nearest first.
    pub within: Vec<String>,
}

impl Streets {
    pub fn at(shape: &Shape, reach_m: f64, map: &Tileset) -> Self {
        let (point, z) = (shape.point(), (*map.about.zooms.end()).min(NAMES_ZOOM));
        let [low, high] = [315.0, 135.0]
            .map(|bearing| World::from(point.travel(bearing, (reach_m + NEAR_M) * 1.5)));
        let (first, last) = (TileId::containing(low, z), TileId::containing(high, z));
        let columns = (first.x..=last.x).take(MAX_TILES_A_SIDE);
        let ids = columns.flat_map(|x| {
            (first.y..=last.y).take(MAX_TILES_A_SIDE).map(move |y| TileId { z, x, y })
        });

        let parts = in_degrees(shape);
        map.load(ids.clone().filter(|_| map.about.covers(point.into())));
        let mut found = Vec::new();
        for id in ids.filter(|_| map.about.covers(point.into())) {
            let Ok(Some(tile)) = map.get(id, Wait::Yes) else { continue };
            let is_near = |[from, to]: [World; 2]| {
                to.x >= low.x && from.x <= high.x && to.y >= low.y && from.y <= high.y
            };
            let ways = tile
                .names
                .iter()
                .filter(|name| name.kind == Kind::Street)
                .map(|name| (&name.text, &name.trace));
            for (name, trace) in
                ways.filter(|(_, trace)| is_near(trace.bounds.map(|corner| id.world(corner))))
            {
                let line: LineString = tile
                    .points(trace)
                    .iter()
                    .map(|at| Point::from(LatLon::from(id.world(*at))))
                    .collect();
                let (Closest::SinglePoint(closest) | Closest::Intersection(closest)) =
                    line.haversine_closest_point(&point.into())
                else {
                    continue;
                };
                let metres = point.distance_to(LatLon::new(closest.y(), closest.x()));
                let is_within =
                    metres <= reach_m && parts.iter().any(|part: &Geometry| part.intersects(&line));
                found.extend(
                    (metres <= reach_m + NEAR_M).then(|| (metres, is_within, name.clone())),
                );
            }
        }
        found.sort_by(|a, b| a.0.total_cmp(&b.0));
        Self {
            nearest: found.first().map(|(metres, _, name)| (name.clone(), *metres)),
            within: distinct(
                found.into_iter().filter(|(_, is_within, _)| *is_within).map(|(.., name)| name),
            ),
        }
    }
}
