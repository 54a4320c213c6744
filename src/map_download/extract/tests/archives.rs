//! Made-up archives, and reading them with the `pmtiles` crate, which shares no code with ours.

use std::collections::BTreeMap;
use std::f64::consts::PI;
use std::sync::Arc;

use futures_util::{FutureExt, TryStreamExt};
use pmtiles::{AsyncBackend, AsyncPmTilesReader, BackendResponse, HashMapCache, PmtResult};
use pmtiles::{TileCoord, TileId};

use crate::map_download::extract::directory::{self, Entry};
use crate::map_download::extract::header::{Compression, HEADER_BYTES};
use crate::map_download::extract::{Bounds, Header};

pub const METADATA: &str = r#"{"attribution":"© OpenStreetMap"}"#;

pub type Tiles = BTreeMap<u64, Vec<u8>>;

/// A world with holes, runs of sea, and sea that is shared from far back.
#[derive(Debug, Clone, Copy)]
pub struct Recipe {
    pub seed: u64,
    pub zoom: u8,
    pub leaf_levels: usize,
    pub clustered: bool,
}

impl Recipe {
    pub const PLAIN: Self = Self { seed: 112, zoom: 6, leaf_levels: 1, clustered: true };

    pub fn archive(self) -> Vec<u8> {
        let mut random = fastrand::Rng::with_seed(self.seed);
        let (mut entries, mut id) = (Vec::new(), 0);
        let (end, sea) = ((4_u64.pow(u32::from(self.zoom) + 1) - 1) / 3, Entry::default());
        while id < end {
            let run = random.u32(1..12).min((end - id) as u32);
            let entry = match random.u8(..20) {
                0 if id > 0 => None,
                1 | 2 => Some(Entry { id, run, ..sea }),
                _ => Some(Entry { id, run: 1, offset: 0, length: random.u32(1..400) }),
            };
            id += u64::from(entry.map_or(run, |entry| entry.run));
            entries.extend(entry);
        }
        if !self.clustered {
            random.shuffle(&mut entries);
        }
        let mut data = b"sea".to_vec();
        for entry in &mut entries {
            if entry.length == 0 {
                entry.length = 3;
            } else {
                entry.offset = data.len() as u64;
                data.extend((0..entry.length).map(|_| random.u8(..)));
            }
        }
        entries.sort_by_key(|entry| entry.id);

        let mut leaves = Vec::new();
        for _ in 0..self.leaf_levels {
            let (pointers, level) = directory::write_leaves(&entries, 50, Compression::None);
            let start = leaves.len() as u64;
            entries =
                pointers.iter().map(|it| Entry { offset: start + it.offset, ..*it }).collect();
            leaves.extend(level);
        }
        assemble(self.zoom, &entries, &leaves, &data)
    }
}

pub fn assemble(zoom: u8, root: &[Entry], leaves: &[u8], data: &[u8]) -> Vec<u8> {
    let (root, mut end) = (directory::write(root, Compression::None), HEADER_BYTES as u64);
    let sections = [&root, METADATA.as_bytes(), leaves, data];
    let [root, metadata, leaves, tile_data] = sections.map(|section| {
        let start = end;
        end += section.len() as u64;
        start..end
    });
    let header = Header {
        root,
        metadata,
        leaves,
        tile_data,
        tiles: 0,
        entries: 0,
        contents: 0,
        clustered: false,
        compression: Compression::None,
        tile_compression: 1,
        tile_type: 1,
        zooms: 0..=zoom,
        bounds: Bounds::WORLD,
    };
    [header.write(), sections.concat()].concat()
}

pub struct InMemory(Vec<u8>);

impl AsyncBackend for InMemory {
    async fn read(&self, offset: u64, length: usize) -> PmtResult<BackendResponse> {
        let rest = &self.0[offset as usize..];
        Ok(BackendResponse::new(rest[..length.min(rest.len())].to_vec().into()))
    }
}

pub fn reader(archive: &[u8]) -> AsyncPmTilesReader<InMemory, HashMapCache> {
    let (bytes, cache) = (InMemory(archive.into()), HashMapCache::default());
    AsyncPmTilesReader::try_from_cached_source(bytes, cache).now_or_never().unwrap().unwrap()
}

pub fn tiles_of(archive: &[u8]) -> Tiles {
    let reader = Arc::new(reader(archive));
    let entries = Arc::clone(&reader).entries().try_collect::<Vec<_>>();
    let entries = entries.now_or_never().unwrap().unwrap();
    let tile = |id: TileId| reader.get_tile(id).now_or_never().unwrap().unwrap().unwrap().into();
    entries.iter().flat_map(|it| it.iter_coords()).map(|id| (id.value(), tile(id))).collect()
}

/// Worked out tile by tile and in degrees, unlike the product.
pub fn tiles_within(archive: &[u8], bounds: Bounds) -> Tiles {
    let mut tiles = tiles_of(archive);
    tiles.retain(|id, _| {
        let tile = TileCoord::from(TileId::new(*id).unwrap());
        let across = 2_f64.powi(tile.z().into());
        let lon = |x: u32| f64::from(x) / across * 360.0 - 180.0;
        let lat = |y: u32| (PI * (1.0 - 2.0 * f64::from(y) / across)).sinh().atan().to_degrees();
        (lon(tile.x()) < bounds.east && bounds.west < lon(tile.x() + 1))
            && (lat(tile.y() + 1) < bounds.north && bounds.south < lat(tile.y()))
    });
    tiles
}
