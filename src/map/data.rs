//! The built-in map data and a site's own, each part read when it is first needed.

use std::path::PathBuf;
use std::sync::OnceLock;

use super::regions::Regions;
use super::tiles::Tileset;
use crate::text::translate_message;

const COAST: &[u8] = include_bytes!("../../assets/map/coast.pmtiles");
const INLAND: &[u8] = include_bytes!("../../assets/map/inland.pmtiles");
const HELSINKI: &[u8] = include_bytes!("../../assets/map/helsinki.pmtiles");

/// The command that fetches a street map.
pub const GET: &str = "pejl map get";

/// A site's own map data.
#[derive(Debug, Clone, Default)]
pub struct MapFiles {
    pub tiles: Option<PathBuf>,
    pub layers: Vec<PathBuf>,
}

#[derive(Default)]
pub(super) struct MapData {
    pub files: MapFiles,
    pub overview: OnceLock<[Option<Tileset>; 2]>,
    pub street_map: OnceLock<(Option<Tileset>, Option<String>)>,

    pub municipalities: OnceLock<Regions>,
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

    pub fn municipalities(&self) -> &Regions {
        self.municipalities.get_or_init(Regions::municipalities)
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
