//! The map as the rest of Pejl uses it: drawing, describing and looking up, with no wait for the disk
//! if it loads in the background.

use std::collections::VecDeque;
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Mutex};

use super::data::{MapData, MapFiles};
use super::draw::{self, Scene, Style};

use super::tiles::Wait;
use super::{Found, Picture, View, whereabouts};
use crate::position::{LatLon, Shape};
use crate::sync::locked;
use crate::text::Language;

const OVERVIEW_FIT_M: f64 = 3_000.0;
const DESCRIPTIONS_KEPT: usize = 64;

/// Labelled lines that say where a shape is.
pub type Whereabouts = Vec<(String, String)>;

#[derive(Clone)]
pub struct Atlas {
    data: Arc<MapData>,
    described: Arc<Mutex<VecDeque<(Shape, Whereabouts)>>>,
    /// Without one, each call loads what it needs.
    loader: Option<Sender<Job>>,
}

enum Job {
    View(View),
    Words(Shape),
}

impl Atlas {
    pub fn new(files: MapFiles) -> Self {
        Self { data: Arc::new(MapData::new(files)), described: Arc::default(), loader: None }
    }

    /// Loads on a thread of its own from now on, so that nothing here waits for the disk
    /// (safety rule 10). `loaded` is called whenever there is more to show.
    pub fn in_background(self, loaded: impl Fn() + Send + 'static) -> Self {
        let (loader, jobs) = mpsc::channel();
        let blocking = Self { loader: None, ..self.clone() };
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
        if let Some((_, known)) = locked(&self.described).iter().find(|(it, _)| it == shape) {
            return known.clone();
        }
        if let Some(loader) = &self.loader {
            loader.send(Job::Words(shape.clone())).ok();
            return Vec::new();
        }
        let lines = self.data.whereabouts(shape);
        let mut described = locked(&self.described);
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
