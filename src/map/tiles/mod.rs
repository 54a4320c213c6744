//! Vector tiles from one file, decoded once and kept while they are in use.

mod archive;
mod decode;
mod id;
mod kind;
mod mbtiles;
mod open;
mod pmtiles;
mod schema;
mod tags;
mod unpack;

use std::collections::HashMap;
use std::path::Path;
use std::sync::{Arc, Mutex};

pub use archive::BadMap;
pub use decode::{Detail, Name, Tile, Trace};
pub use id::TileId;
pub use kind::Kind;
pub use schema::Class;

use super::World;
use crate::sync::locked;
use archive::{About, Archive};

const CACHE_BYTES: usize = 8 << 20;
/// Whatever their size, tiles stay for this many lookups, so that one view always fits.
const IN_USE: u64 = 256;
const FEW_A_SIDE: u32 = 4;
const MOST_LISTED: usize = 10_000_000;

/// Whether a lookup may wait for the disk.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Wait {
    Yes,
    No,
}

/// A lookup that could not wait found nothing in memory, or only this with less detail.
pub struct NotLoaded(pub Option<Arc<Tile>>);

pub struct Tileset {
    pub about: About,
    archive: Mutex<Box<dyn Archive>>,
    cache: Mutex<Cache>,
}

#[derive(Default)]
struct Cache {
    /// With the lookup that last used each. A missing or bad tile is remembered too.
    tiles: HashMap<TileId, (Option<Arc<Tile>>, u64)>,
    lookups: u64,
    bad: usize,
}

impl Tileset {
    pub fn embedded(bytes: &'static [u8]) -> Result<Self, BadMap> {
        pmtiles::open(std::io::Cursor::new(bytes)).map(Self::new)
    }

    pub fn open(path: &Path) -> Result<Self, BadMap> {
        open::open(path).map(Self::new)
    }

    fn new((archive, about): (Box<dyn Archive>, About)) -> Self {
        Self { about, archive: Mutex::new(archive), cache: Mutex::default() }
    }

    pub fn get(
        &self,
        id: TileId,
        detail: Detail,
        wait: Wait,
    ) -> Result<Option<Arc<Tile>>, NotLoaded> {
        let known = locked(&self.cache).get(id);
        match known {
            Some(tile) if tile.as_ref().is_none_or(|tile| tile.detail >= detail) => {
                return Ok(tile);
            }
            plainer if wait == Wait::No => return Err(NotLoaded(plainer.flatten())),
            _ => {}
        }
        let tile = self.read(id, detail).unwrap_or_else(|why| {
            tracing::warn!("a map tile at zoom {} is skipped: {why}", id.z);
            locked(&self.cache).bad += 1;
            None
        });
        let tile = tile.map(Arc::new);
        locked(&self.cache).insert(id, tile.clone());
        Ok(tile)
    }

    /// Past the cache.
    pub fn read(&self, id: TileId, detail: Detail) -> Result<Option<Tile>, String> {
        let stored = locked(&self.archive).read(id)?;
        stored.map(|bytes| Tile::decode(&bytes, detail)).transpose()
    }

    /// Every tile of the deepest zoom that has any.
    pub fn deepest_ids(&self) -> Result<Vec<TileId>, BadMap> {
        let mut zooms =
            self.about.zooms.clone().rev().map(|z| locked(&self.archive).ids(z, MOST_LISTED + 1));
        match zooms.find(|ids| !ids.as_ref().is_ok_and(Vec::is_empty)).unwrap_or(Ok(Vec::new())) {
            Ok(ids) if ids.len() > MOST_LISTED => Err(BadMap::TooLarge),
            ids => ids.map_err(BadMap::Damaged),
        }
    }

    /// Loads tiles on two threads, since they are what a first view of a town waits for.
    pub fn load(&self, ids: impl Iterator<Item = TileId>, detail: Detail) {
        let missing: Vec<TileId> =
            ids.filter(|id| self.get(*id, detail, Wait::No).is_err()).collect();
        let queue = Mutex::new(missing.iter());
        let work = || {
            std::iter::from_fn(|| locked(&queue).next())
                .for_each(|id| _ = self.get(*id, detail, Wait::Yes))
        };
        std::thread::scope(|scope| {
            if missing.len() > 1 {
                scope.spawn(work);
            }
            work();
        });
    }

    /// The tiles within so many metres, at the deepest zoom up to `deepest` at which they are few.
    pub fn around(&self, centre: World, metres: f64, deepest: u8) -> Vec<(TileId, Arc<Tile>)> {
        let half = metres / centre.parallel_m();
        let corners = |z| {
            [-half, half]
                .map(|step| TileId::containing(World { x: centre.x + step, y: centre.y + step }, z))
        };
        let side = |[first, last]: &[TileId; 2]| (last.x - first.x).max(last.y - first.y) + 1;
        let (&shallowest, &last) = (self.about.zooms.start(), self.about.zooms.end());
        let mut boxes =
            (shallowest..=deepest.clamp(shallowest, last.max(shallowest))).rev().map(corners);
        // A file of deep zooms only is allowed more.
        let found = boxes
            .find(|it| side(it) <= if it[0].z == shallowest { 4 * FEW_A_SIDE } else { FEW_A_SIDE });
        let ids = found.into_iter().flat_map(|[first, last]| {
            (first.x..=last.x)
                .flat_map(move |x| (first.y..=last.y).map(move |y| TileId { x, y, ..first }))
        });
        self.load(ids.clone(), Detail::Streets);
        ids.filter_map(|id| Some((id, self.get(id, Detail::Streets, Wait::Yes).ok()??))).collect()
    }

    /// How many times a tile has been skipped as unreadable.
    pub fn bad_tiles(&self) -> usize {
        locked(&self.cache).bad
    }
}

impl Cache {
    fn get(&mut self, id: TileId) -> Option<Option<Arc<Tile>>> {
        self.lookups += 1;
        let (tile, used) = self.tiles.get_mut(&id)?;
        *used = self.lookups;
        Some(tile.clone())
    }

    fn insert(&mut self, id: TileId, tile: Option<Arc<Tile>>) {
        self.tiles.insert(id, (tile, self.lookups));
        let size = |tile: &Option<Arc<Tile>>| 1_024 + tile.as_deref().map_or(0, Tile::bytes);
        let mut by_age: Vec<_> =
            self.tiles.iter().map(|(id, (tile, used))| (*used, size(tile), *id)).collect();
        by_age.sort_unstable_by_key(|(used, ..)| std::cmp::Reverse(*used));
        let mut total = 0;
        for (used, bytes, id) in by_age {
            total += bytes;
            if total > CACHE_BYTES && used + IN_USE < self.lookups {
                self.tiles.remove(&id);
            }
        }
    }
}
