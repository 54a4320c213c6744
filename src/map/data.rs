//! The built-in map data and a site's own, each part read when it is first needed.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock};

use super::World;
use super::index::{self, Index};
use super::regions::Regions;
use super::tiles::Tileset;
use crate::position::LatLon;
use crate::sync::locked;
use crate::text::translate_message;

const COAST: &[u8] = include_bytes!("../../assets/map/coast.pmtiles");
const INLAND: &[u8] = include_bytes!("../../assets/map/inland.pmtiles");
const HELSINKI: &[u8] = include_bytes!("../../assets/map/helsinki.pmtiles");

/// More threads than this only wait for the one that writes the index.
const MOST_READERS: usize = 4;

/// The command that fetches a street map.
pub const GET: &str = "pejl map get";

/// A site's own map data.
#[derive(Debug, Clone, Default)]
pub struct MapFiles {
    pub tiles: Option<PathBuf>,
    pub layers: Vec<PathBuf>,
    /// Where the index of `tiles` goes if it cannot lie beside them.
    pub cache: Option<PathBuf>,
}

/// How an index is built, if one has to be.
pub(super) struct Indexing {
    /// How many cores are left for other work.
    pub spared_cores: usize,
    /// Hears each new percentage, and 100 at the end.
    pub tell: Box<dyn Fn(usize) + Send + Sync>,
}

#[derive(Default)]
pub(super) struct MapData {
    pub files: MapFiles,
    pub overview: OnceLock<[Option<Tileset>; 2]>,
    pub street_map: OnceLock<(Option<Tileset>, Option<String>)>,
    pub index: OnceLock<Result<Index, String>>,
    /// How far the building of the index has come, while it goes on.
    pub percent_indexed: Mutex<Option<usize>>,
    pub indexing: OnceLock<Indexing>,
    pub municipalities: OnceLock<Regions>,
    pub sweden: OnceLock<Vec<Vec<World>>>,
    pub layers: OnceLock<(Vec<Regions>, Vec<String>)>,
}

impl MapData {
    pub fn new(files: MapFiles) -> Self {
        Self { files, ..Self::default() }
    }

    /// The coast, and the lakes, rivers and borders.
    pub fn overview(&self) -> &[Option<Tileset>; 2] {
        self.overview.get_or_init(|| [COAST, INLAND].map(|bytes| Tileset::embedded(bytes).ok()))
    }

    /// The site's street map, or else the built-in one.
    pub fn streets(&self) -> Option<&Tileset> {
        let open = || match self.files.tiles.as_ref().map(|path| (path, Tileset::open(path))) {
            Some((_, Ok(map))) => (Some(map), None),
            Some((path, Err(why))) => (
                Tileset::embedded(HELSINKI).ok(),
                Some(format!("{}: {}", path.display(), translate_message(&why.to_string()))),
            ),
            None => (Tileset::embedded(HELSINKI).ok(), None),
        };
        self.street_map.get_or_init(open).0.as_ref()
    }

    /// The site's street map, if it can be used.
    pub fn own_streets(&self) -> Option<(&Path, &Tileset)> {
        let map = self
            .streets()
            .filter(|_| self.street_map.get().is_some_and(|(_, fault)| fault.is_none()));
        self.files.tiles.as_deref().zip(map)
    }

    /// The street map's index. The first time, it may take minutes to build.
    pub fn index(&self) -> Option<&Index> {
        let map = self.streets()?;
        let open = || match self.own_streets() {
            Some((path, _)) => self.open_index(path).map_err(|why| {
                format!("{}: {}", path.display(), translate_message(&why.to_string()))
            }),
            None => index::of_built_in(map).map_err(|why| why.to_string()),
        };
        self.index.get_or_init(open).as_ref().ok()
    }

    fn open_index(&self, map: &Path) -> Result<Index, index::Fault> {
        let indexing = self.indexing.get();
        let tell = |percent| {
            let is_new = locked(&self.percent_indexed).replace(percent) != Some(percent);
            indexing.filter(|_| is_new).inspect(|it| (it.tell)(percent));
        };
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let readers =
            cores.saturating_sub(indexing.map_or(0, |it| it.spared_cores)).clamp(1, MOST_READERS);
        let index = index::open_or_build(map, self.files.cache.as_deref(), readers, &tell);
        let was_built = locked(&self.percent_indexed).take().is_some();
        indexing.filter(|_| was_built).inspect(|it| (it.tell)(100));
        index
    }

    pub fn municipalities(&self) -> &Regions {
        self.municipalities.get_or_init(Regions::municipalities)
    }

    /// The rings that together cover the country.
    pub fn sweden(&self) -> &[Vec<World>] {
        self.sweden.get_or_init(|| {
            let named = self.municipalities().all.iter().filter(|region| region.name.is_some());
            let rings = named.flat_map(|region| region.paths());
            rings.map(|it| it.coords().map(|at| LatLon::new(at.y, at.x).into()).collect()).collect()
        })
    }

    pub fn layers(&self) -> &[Regions] {
        let read = || {
            let (mut layers, mut faults) = (Vec::new(), Vec::new());
            for path in &self.files.layers {
                match Regions::read(path) {
                    Ok(layer) => layers.push(layer),
                    Err(why) => {
                        faults.push(format!("{}: {}", path.display(), translate_message(&why)))
                    }
                }
            }
            (layers, faults)
        };
        &self.layers.get_or_init(read).0
    }

    pub fn load_files(&self) {
        self.streets();
        self.layers();
    }
}
