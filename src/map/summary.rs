//! What a site's street map gives, for `pejl config check`.

use std::ops::RangeInclusive;

use super::credit::Credit;
use super::data::MapData;
use super::index::Contents;
use super::tiles::Kind;
use crate::position::LatLon;

pub struct Summary {
    /// The north-west and south-east corners.
    pub bounds: [LatLon; 2],
    pub zooms: RangeInclusive<u8>,
    pub roads: u32,
    pub streets: u32,
    pub houses: u32,
    /// Towns, lakes, stations and all else that has a name.
    pub places: u32,
    /// Of the deepest zoom's tiles: those with a road, named or not, and those that cannot be read.
    pub tiles_with_roads: u32,
    pub bad_tiles: u32,
    pub credit: String,
}

impl MapData {
    /// It needs the index, and builds it if there is none. `None` without a usable file.
    pub fn summary(&self) -> Option<Summary> {
        let map = self.own_streets()?.1;
        let Contents { counts, tiles_with_roads, bad_tiles } = self.index()?.contents().ok()?;
        let count = |is: fn(Kind) -> bool| {
            counts.iter().filter(|(kind, _)| is(*kind)).map(|(_, count)| count).sum()
        };
        let [low, high] = map.about.bounds;
        // The date line is both ends of the world.
        let corner = |at: super::World| LatLon { lon: at.x * 360.0 - 180.0, ..at.into() };
        Some(Summary {
            bounds: [corner(low), corner(high)],
            zooms: map.about.zooms.clone(),
            roads: count(|kind| kind == Kind::Road),
            streets: count(|kind| kind == Kind::Street),
            houses: count(|kind| kind == Kind::House),
            places: count(|kind| !matches!(kind, Kind::Road | Kind::Street | Kind::House)),
            tiles_with_roads,
            bad_tiles,
            credit: Credit::of(map, std::iter::empty()).of_the_file(),
        })
    }
}
