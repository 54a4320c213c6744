//! The tiles that one picture needs, each with its place on the canvas.

use std::sync::{Arc, OnceLock};

use super::canvas::Canvas;
use crate::map::World;
use crate::map::data::MapData;
use crate::map::raster::Clip;
use crate::map::tiles::{Detail, Name, NotLoaded, Tile, TileId, Tileset, Trace, Wait};
use crate::map::view::Dot;

/// Buildings are drawn to this many metres a dot, and nothing else needs a tile in full detail further out.
pub const BUILDINGS_TO: f64 = 3.5;

/// The data for one picture, and what came of fetching it.
pub struct PictureData<'a> {
    pub data: &'a MapData,
    wait: Wait,
    pub is_whole: bool,
    pub street_map: Option<&'a Tileset>,
    /// The street tiles that were drawn.
    pub streets: Vec<PlacedTile>,
}

/// A tile, and the part of the canvas that it is to cover.
pub struct PlacedTile {
    pub tile: Arc<Tile>,
    pub clip: Clip,
    pub zoom: u8,
    pub origin: Dot,
    pub width: f64,
}

impl PlacedTile {
    pub fn dot(&self, [x, y]: [f32; 2]) -> Dot {
        [self.origin[0] + f64::from(x) * self.width, self.origin[1] + f64::from(y) * self.width]
    }

    pub fn shows(&self, trace: &Trace) -> bool {
        self.clip.meets(self.dot(trace.bounds[0]), self.dot(trace.bounds[1]))
    }

    pub fn path<'a>(
        &'a self,
        trace: &Trace,
    ) -> impl DoubleEndedIterator<Item = Dot> + Clone + use<'a> {
        self.tile.points(trace).iter().map(|at| self.dot(*at))
    }
}

pub fn names_in_sight(
    patches: &[PlacedTile],
    is_wanted: impl Fn(&Name) -> bool,
) -> impl Iterator<Item = (&PlacedTile, &Name)> {
    let all =
        patches.iter().flat_map(|patch| patch.tile.names.iter().map(move |name| (patch, name)));
    all.filter(move |(patch, name)| is_wanted(name) && patch.shows(&name.trace))
}

impl<'a> PictureData<'a> {
    pub fn new(data: &'a MapData, wait: Wait) -> Self {
        Self { data, wait, is_whole: true, street_map: None, streets: Vec::new() }
    }

    /// Loads something, unless that would mean waiting where waiting is not allowed.
    pub fn fetch<T, U>(
        &mut self,
        slot: &OnceLock<T>,
        load: impl FnOnce(&'a MapData) -> U,
    ) -> Option<U> {
        let is_ready = self.wait == Wait::Yes || slot.get().is_some();
        self.is_whole &= is_ready;
        is_ready.then(|| load(self.data))
    }

    /// How many dots the street map covers.
    pub fn street_dots(&self) -> usize {
        self.streets.iter().map(|patch| patch.clip.xs.len() * patch.clip.ys.len()).sum()
    }

    /// The tiles in sight at a zoom. One that is missing is made up for from `fallback` zooms above.
    pub fn patches(
        &mut self,
        map: &Tileset,
        canvas: &Canvas,
        z: u8,
        fallback: usize,
    ) -> Vec<PlacedTile> {
        let (view, count) = (&canvas.view, f64::from(1u32 << z));
        let (low, high) = (view.world([0.0; 2]), view.world(view.dots().map(|dots| dots as f64)));
        let range =
            |low: f64, high: f64| (low * count).floor() as i64..(high * count).ceil() as i64;
        let in_sight = range(low.x, high.x)
            .flat_map(|x| range(low.y.max(0.0), high.y.min(1.0)).map(move |y| (x, y)));
        let in_sight =
            in_sight.map(|(x, y)| (x, TileId { z, x: x.rem_euclid(1 << z) as u32, y: y as u32 }));
        let is_close = view.metres_per_dot() <= BUILDINGS_TO;
        let detail = if is_close { Detail::Houses } else { Detail::Streets };
        if self.wait == Wait::Yes {
            map.load(in_sight.clone().map(|(_, id)| id), detail);
        }
        let mut patches = Vec::new();
        for (x, wanted) in in_sight {
            let dot = |at: World| view.dot(World { x: at.x + x.div_euclid(1 << z) as f64, ..at });
            let clip =
                canvas.whole().narrowed(dot(wanted.world([0.0; 2])), dot(wanted.world([1.0; 2])));
            let Some(clip) = clip
                .and_then(|clip| clip.narrowed(dot(map.about.bounds[0]), dot(map.about.bounds[1])))
            else {
                continue;
            };
            let found = wanted.and_parents().take(fallback + 1).find_map(|id| {
                let tile =
                    map.get(id, detail, self.wait).unwrap_or_else(|NotLoaded(plainer)| {
                        self.is_whole = false;
                        plainer
                    })?;
                Some((id, tile))
            });
            patches.extend(found.map(|(id, tile)| PlacedTile {
                tile,
                clip,
                zoom: id.z,
                origin: dot(id.world([0.0; 2])),
                width: id.width() * view.scale,
            }));
        }
        patches
    }
}
