//! What PMTiles and MBTiles have in common, and the reasons that a file cannot be used.

use std::io::{self};
use std::ops::RangeInclusive;

use super::TileId;
use super::schema::OPEN_MAP_TILES;
use crate::map::World;
use crate::position::LatLon;
use crate::text;

/// For one tile, packed or unpacked.
pub const MAX_TILE_BYTES: usize = 16 << 20;
const DEEPEST_ZOOM: u8 = 22;

pub trait Archive: Send {
    /// The tile as it is stored, if it is.
    fn read(&mut self, id: TileId) -> Result<Option<Vec<u8>>, String>;

    /// The tiles that it has at a zoom, but no more than `most`.
    fn ids(&mut self, z: u8, most: usize) -> Result<Vec<TileId>, String>;
}

#[derive(Debug, Clone)]
pub struct About {
    pub zooms: RangeInclusive<u8>,
    /// The north-west and south-east corners.
    pub bounds: [World; 2],
    pub credit: Option<String>,
    /// By its list of layers or a sample tile, either of which may fail to show it.
    pub is_open_map_tiles: bool,
}

#[derive(Debug, thiserror::Error)]
pub enum BadMap {
    #[error("it cannot be read: {0}")]
    Io(#[from] io::Error),
    #[error("it is empty; download it again")]
    Empty,
    #[error("it is neither PMTiles nor MBTiles")]
    OtherFormat,
    #[error("it is PMTiles version {0}, and Pejl reads version 3")]
    Version(u8),
    #[error("it is cut off; download it again")]
    CutOff,
    #[error("it holds pictures ({0}), and Pejl needs vector tiles")]
    Raster(String),
    #[error("its tiles are {0}, and Pejl reads MVT, plain or gzipped")]
    Encoding(String),
    #[error("its layers ({0}) are not those of OpenMapTiles, Protomaps or Shortbread")]
    Schema(String),
    #[error("part of it is in its -wal file, which cannot be used in a read-only folder")]
    UnfinishedLog,
    #[error("it has over 10 million tiles; `pejl map get` cuts out a country")]
    TooLarge,
    #[error("it is damaged: {0}")]
    Damaged(String),
}

impl About {
    /// `bounds` are west, south, east and north. Without sound ones, the file covers the world.
    /// `layers` is the JSON that lists them.
    pub fn new(
        zooms: RangeInclusive<u8>,
        bounds: Option<[f64; 4]>,
        attribution: Option<&str>,
        layers: &str,
    ) -> Self {
        let sound = bounds.filter(|[west, south, east, north]| west < east && south < north);
        let [west, south, east, north] = sound.unwrap_or([-180.0, -85.06, 180.0, 85.06]);
        // An attribution is HTML.
        let words =
            attribution.unwrap_or_default().split('<').filter_map(|part| part.rsplit('>').next());
        let credit = text::excerpt(&words.collect::<String>().replace("&copy;", "©"), 120);
        Self {
            zooms: (*zooms.start()).min(DEEPEST_ZOOM)..=(*zooms.end()).min(DEEPEST_ZOOM),
            bounds: [LatLon::new(north, west).into(), LatLon::new(south, east).into()],
            credit: Some(credit).filter(|credit| !credit.is_empty()),
            is_open_map_tiles: OPEN_MAP_TILES
                .iter()
                .any(|name| layers.contains(&format!("\"{name}\""))),
        }
    }

    pub fn covers(&self, at: World) -> bool {
        let [low, high] = self.bounds;
        (low.x..=high.x).contains(&at.x.rem_euclid(1.0)) && (low.y..=high.y).contains(&at.y)
    }
}
