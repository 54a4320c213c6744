//! The map as the rest of Pejl uses it: drawing, describing and looking up, with no wait for the disk
//! if it loads in the background.

use std::sync::Arc;
use std::sync::mpsc::Sender;

use super::background::{self, Answers, Backlog, Wake};
use super::data::{MapData, MapFiles};
use super::draw::{self, Scene, Style};
use super::tiles::Wait;
use super::words::{self, Whereabouts};
use super::{Found, Picture, View};
use crate::position::{LatLon, Shape};

const OVERVIEW_FIT_M: f64 = 3_000.0;

#[derive(Clone)]
pub struct Atlas {
    data: Arc<MapData>,
    described: Answers<Shape, Whereabouts>,
    /// Without one, each call loads what it needs.
    loader: Option<Sender<View>>,
}

impl Atlas {
    pub fn new(files: MapFiles) -> Self {
        let data = Arc::new(MapData::new(files));
        let own = Arc::clone(&data);
        Self { data, described: Answers::new(move |shape| own.whereabouts(shape)), loader: None }
    }

    /// Loads on threads of its own from now on, so that nothing here waits for the disk
    /// (safety rule 10). `loaded` is called whenever there is more to show.
    pub fn in_background(self, loaded: impl Fn() + Send + Sync + 'static) -> Self {
        let (wake, waiting): (Wake, _) = (Arc::new(loaded), self.clone());
        let load = move |view| drop(waiting.draw(&view, &Scene::default(), Style::default()));
        Self {
            loader: Some(background::spawn(Backlog::Latest, wake.clone(), load)),
            described: self.described.in_background(Backlog::All, wake),
            ..self
        }
    }

    /// Draws with what is at hand.
    pub fn draw(&self, view: &View, scene: &Scene, style: Style) -> Picture {
        let wait = if self.loader.is_some() { Wait::No } else { Wait::Yes };
        let (picture, is_whole) = draw::draw(&self.data, wait, view, scene, style);
        if let Some(loader) = self.loader.as_ref().filter(|_| !is_whole) {
            loader.send(*view).ok();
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

    /// Only the nearest town, until the rest has been worked out.
    pub fn whereabouts(&self, shape: &Shape) -> Whereabouts {
        self.described.get(shape).unwrap_or_else(|| words::at_once(shape))
    }

    pub fn look_up(&self, typed: &str) -> Result<Vec<Found>, String> {
        self.data.look_up(typed)
    }

    pub fn nearest_place(&self, point: LatLon) -> Option<&str> {
        words::nearest_place(point).map(|place| place.name)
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
