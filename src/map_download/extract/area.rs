//! An area on the ground, and the ids of the tiles that touch it.

use std::fmt;
use std::ops::{Range, RangeInclusive};
use std::str::FromStr;

use pmtiles::{TileCoord, TileId};

use crate::map::World;
use crate::position::LatLon;

/// Deeper tiles go with their ancestor at this zoom, which bounds the work along an edge.
const FINEST_CUT: u8 = 16;
/// Web Mercator ends at 85.0511°. A box beyond that gets the outermost tiles.
const LAST_LATITUDE: f64 = 85.05;

/// A box in degrees.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bounds {
    pub west: f64,
    pub south: f64,
    pub east: f64,
    pub north: f64,
}

/// Boxes, which may overlap.
#[derive(Debug, Clone)]
pub struct Area {
    /// `None` for a box of the user's own.
    pub country: Option<&'static str>,
    pub boxes: Vec<Bounds>,
    /// A place at which to try the map.
    pub sample: LatLon,
}

impl Bounds {
    pub const WORLD: Self = Self { west: -180.0, south: -90.0, east: 180.0, north: 90.0 };

    /// `None` unless it lies on the earth and has room inside.
    pub fn new(west: f64, south: f64, east: f64, north: f64) -> Option<Self> {
        let bounds = Self { west, south, east, north };
        (west < east && south < north && Self::WORLD.holds(&bounds)).then_some(bounds)
    }

    pub fn middle(&self) -> LatLon {
        LatLon::new(self.south.midpoint(self.north), self.west.midpoint(self.east))
    }

    pub fn contains(&self, point: LatLon) -> bool {
        (self.west..=self.east).contains(&point.lon)
            && (self.south..=self.north).contains(&point.lat)
    }

    fn holds(&self, other: &Self) -> bool {
        self.contains(LatLon::new(other.south, other.west))
            && self.contains(LatLon::new(other.north, other.east))
    }

    fn overlap(&self, other: &Self) -> Option<Self> {
        let (west, south) = (self.west.max(other.west), self.south.max(other.south));
        Self::new(west, south, self.east.min(other.east), self.north.min(other.north))
    }

    pub(super) fn join(self, other: Self) -> Self {
        let (west, south) = (self.west.min(other.west), self.south.min(other.south));
        Self { west, south, east: self.east.max(other.east), north: self.north.max(other.north) }
    }

    /// The north-west and south-east corners.
    fn corners(&self) -> [World; 2] {
        [(self.north, self.west), (self.south, self.east)]
            .map(|(lat, lon)| LatLon::new(lat.clamp(-LAST_LATITUDE, LAST_LATITUDE), lon).into())
    }
}

impl FromStr for Bounds {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let numbers: Result<Vec<f64>, _> = text.split(',').map(|it| it.trim().parse()).collect();
        let Ok(&[west, south, east, north]) = numbers.as_deref() else {
            return Err("give west, south, east and north in degrees, such as 17.8,59.2,18.3,59.5");
        };
        Self::new(west, south, east, north).ok_or(
            "west must be less than east, within 180 degrees of zero, \
             and south less than north, within 90",
        )
    }
}

impl fmt::Display for Bounds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{},{},{},{}", self.west, self.south, self.east, self.north)
    }
}

impl From<Bounds> for Area {
    fn from(bounds: Bounds) -> Self {
        Self { country: None, boxes: vec![bounds], sample: bounds.middle() }
    }
}

impl Area {
    /// The box round what there is of the area within `limits`.
    pub fn bounds_within(&self, limits: &Bounds) -> Option<Bounds> {
        self.boxes.iter().filter_map(|it| it.overlap(limits)).reduce(Bounds::join)
    }

    /// In rising order, with a gap between each and the next.
    pub fn tile_ids(&self, zooms: RangeInclusive<u8>) -> Vec<Range<u64>> {
        let boxes: Vec<_> = self.boxes.iter().map(Bounds::corners).collect();
        let mut ids = Vec::new();
        zooms.for_each(|zoom| collect(&boxes, (0, 0), zoom, &mut ids));
        ids
    }
}

/// Adds the ids at `zoom` that lie under one tile, given by its zoom and its place on that zoom's
/// Hilbert curve. The curve goes through all that is under a tile before it leaves the tile.
fn collect(boxes: &[[World; 2]], (z, place): (u8, u64), zoom: u8, ids: &mut Vec<Range<u64>>) {
    let Ok(tile) = TileId::new(first_id(z) + place).map(TileCoord::from) else { return };
    let side = 0.5_f64.powi(z.into());
    let (left, top) = (f64::from(tile.x()) * side, f64::from(tile.y()) * side);
    let (right, bottom) = (left + side, top + side);
    let touches = |[a, b]: &[World; 2]| a.x < right && left < b.x && a.y < bottom && top < b.y;
    let holds = |[a, b]: &[World; 2]| a.x <= left && right <= b.x && a.y <= top && bottom <= b.y;

    let near: Vec<_> = boxes.iter().copied().filter(touches).collect();
    if near.is_empty() {
        return;
    }
    if z < zoom.min(FINEST_CUT) && !near.iter().any(holds) {
        return (0..4).for_each(|child| collect(&near, (z + 1, 4 * place + child), zoom, ids));
    }
    let [start, end] = [place, place + 1].map(|it| first_id(zoom) + (it << (2 * (zoom - z))));
    match ids.last_mut() {
        Some(last) if last.end == start => last.end = end,
        _ => ids.push(start..end),
    }
}

/// Ids count through all lower zooms first.
fn first_id(zoom: u8) -> u64 {
    ((1 << (2 * zoom)) - 1) / 3
}
