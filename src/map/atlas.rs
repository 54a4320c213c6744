//! All the map data, loaded when it is first needed, and if so wished on another thread.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Mutex, OnceLock};

use super::draw::{self, Scene, Style};

use super::regions::Regions;
use super::tiles::{Tileset, Wait};
use super::{Found, Picture, View, whereabouts};
use crate::position::{LatLon, Shape};
use crate::sync::locked;
use crate::text::{Language, translate_message};

const COAST: &[u8] = include_bytes!("../../assets/map/coast.pmtiles");
const INLAND: &[u8] = include_bytes!("../../assets/map/inland.pmtiles");
const HELSINKI: &[u8] = include_bytes!("../../assets/map/helsinki.pmtiles");
const OVERVIEW_FIT_M: f64 = 3_000.0;
const DESCRIPTIONS_KEPT: usize = 64;

/// A site's own map data.
#[derive(Debug, Clone, Default)]
pub struct MapFiles {
    pub tiles: Option<PathBuf>,
    pub layers: Vec<PathBuf>,
}

/// Labelled lines that say where a shape is.
pub type Whereabouts = Vec<(String, String)>;

#[derive(Clone)]
pub struct Atlas {
    data: Arc<MapData>,
    /// Without one, each call loads what it needs.
    loader: Option<Sender<Job>>,
}

enum Job {
    View(View),
    Words(Shape),
}

#[derive(Default)]
pub(super) struct MapData {
    files: MapFiles,
    pub overview: OnceLock<[Option<Tileset>; 2]>,
    pub street_map: OnceLock<(Option<Tileset>, Option<String>)>,

    pub municipalities: OnceLock<Regions>,
    pub layers: OnceLock<(Vec<Regions>, Vec<String>)>,
    described: Mutex<VecDeque<(Shape, Whereabouts)>>,
}

impl Atlas {
    pub fn new(files: MapFiles) -> Self {
        Self { data: Arc::new(MapData { files, ..MapData::default() }), loader: None }
    }

    /// Loads on a thread of its own from now on, so that nothing here waits for the disk
    /// (safety rule 10). `loaded` is called whenever there is more to show.
    pub fn in_background(self, loaded: impl Fn() + Send + 'static) -> Self {
        let (loader, jobs) = mpsc::channel();
        let blocking = Self { data: Arc::clone(&self.data), loader: None };
        let language = Language::current();
        std::thread::spawn(move || {
            language.make_current();
            while let Ok(first) = jobs.recv() {
                // Views that have been panned past are of no interest.
                let mut latest = None;
                for job in std::iter::once(first).chain(jobs.try_iter().take(100)) {
                    match job {
                        Job::View(view) => latest = Some(view),
                        Job::Words(shape) => drop(blocking.whereabouts(&shape)),
                    }
                }
                latest.map(|view| blocking.draw(&view, &Scene::default(), Style::default()));
                loaded();
            }
        });
        Self { loader: Some(loader), ..self }
    }

    /// Draws with what is at hand.
    pub fn draw(&self, view: &View, scene: &Scene, style: Style) -> Picture {
        let wait = if self.loader.is_some() { Wait::No } else { Wait::Yes };
        let (picture, is_whole) = draw::draw(&self.data, wait, view, scene, style);
        if let Some(loader) = self.loader.as_ref().filter(|_| !is_whole) {
            loader.send(Job::View(*view)).ok();
        }
        picture
    }

    /// A view of the scene. With only the overview it is wider, so that there is something to see.
    pub fn fit(&self, scene: &Scene, size: (usize, usize)) -> Option<View> {
        let view = scene.fitted(size)?;
        let is_loaded = self.loader.is_none() || self.data.street_map.get().is_some();
        if is_loaded && self.data.streets().is_some_and(|map| map.about.covers(view.centre)) {
            return Some(view);
        }
        Some(view.scaled(view.scale * (view.across_m() / OVERVIEW_FIT_M).clamp(0.33, 1.0)))
    }

    /// Empty until it has been worked out.
    pub fn whereabouts(&self, shape: &Shape) -> Whereabouts {
        if let Some((_, known)) = locked(&self.data.described).iter().find(|(it, _)| it == shape) {
            return known.clone();
        }
        if let Some(loader) = &self.loader {
            loader.send(Job::Words(shape.clone())).ok();
            return Vec::new();
        }
        let lines = self.data.whereabouts(shape);
        let mut described = locked(&self.data.described);
        described.push_front((shape.clone(), lines.clone()));
        described.truncate(DESCRIPTIONS_KEPT);
        lines
    }

    pub fn look_up(&self, typed: &str) -> Result<Vec<Found>, String> {
        self.data.look_up(typed)
    }

    pub fn nearest_place(&self, point: LatLon) -> Option<&str> {
        whereabouts::nearest_place(point).map(|place| place.name)
    }

    /// Each of the site's files that cannot be used, with the reason.
    pub fn faults(&self) -> Vec<String> {
        if self.loader.is_none() {
            self.data.load_files();
        }
        let tiles = self.data.street_map.get().into_iter().flat_map(|(_, fault)| fault);
        tiles
            .chain(self.data.layers.get().into_iter().flat_map(|(_, faults)| faults))
            .cloned()
            .collect()
    }
}

impl MapData {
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

    fn load_files(&self) {
        self.streets();
        self.layers();
    }
}
