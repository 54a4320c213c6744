//! The map as the rest of Pejl uses it: drawing, describing and looking up, with no wait for the disk
//! if it loads in the background.

use std::sync::Arc;
use std::sync::mpsc::Sender;

use super::background::{self, Answers, Backlog, Wake};
use super::data::{Indexing, MapData, MapFiles};
use super::draw::{self, Scene, Style};
use super::search::{Query, Readings, Scope};
use super::tiles::Wait;
use super::words::{self, Whereabouts};
use super::{Found, Picture, Summary, View, fit, places};
use crate::position::{LatLon, Shape, parse};
use crate::sync::locked;

pub enum NotOnePlace {
    /// With the reason.
    Unknown(String),
    /// Several, or only a guess.
    Readings(Vec<Found>),
}

#[derive(Clone)]
pub struct Atlas {
    data: Arc<MapData>,
    described: Answers<Shape, Whereabouts>,
    searched: Answers<Query, Readings>,
    insets: draw::Grounds,
    /// Without one, each call loads what it needs.
    loader: Option<Sender<View>>,
}

impl Default for Atlas {
    /// With the built-in data only.
    fn default() -> Self {
        Self::new(MapFiles::default())
    }
}

impl Atlas {
    pub fn new(files: MapFiles) -> Self {
        let data = Arc::new(MapData::new(files));
        let [describer, searcher, painter] = [(); 3].map(|()| Arc::clone(&data));
        Self {
            data,
            described: Answers::new(move |shape| describer.whereabouts(shape)),
            searched: Answers::new(move |query| searcher.search(query, Scope::Everything)),
            insets: Answers::new(move |view| draw::inset_ground(&painter, view)),
            loader: None,
        }
    }

    /// `tell` hears the percentage, if the street map's index has to be built.
    pub fn with_progress(self, tell: impl Fn(usize) + Send + Sync + 'static) -> Self {
        self.data.indexing.set(Indexing { spared_cores: 0, tell: Box::new(tell) }).ok();
        self
    }

    /// Loads on threads of its own from now on, so that nothing here waits for the disk
    /// (safety rule 10). `loaded` is called whenever there is more to show.
    pub fn in_background(self, loaded: impl Fn() + Send + Sync + 'static) -> Self {
        let (wake, waiting): (Wake, _) = (Arc::new(loaded), self.clone());
        let backdrop = Scene { is_backdrop: true, ..Scene::default() };
        let load = move |view| drop(waiting.draw(&view, &backdrop, Style::default()));
        if self.data.files.tiles.is_some() {
            let (data, progress) = (Arc::clone(&self.data), wake.clone());
            // Calls go on coming while it is built.
            data.indexing
                .set(Indexing { spared_cores: 1, tell: Box::new(move |_| progress()) })
                .ok();
            background::spawn(Backlog::All, wake.clone(), move |()| _ = data.index()).send(()).ok();
        }
        Self {
            searched: self.searched.in_background(Backlog::Latest, wake.clone()),
            insets: self.insets.in_background(Backlog::Latest, wake.clone()),
            loader: Some(background::spawn(Backlog::Latest, wake.clone(), load)),
            described: self.described.in_background(Backlog::All, wake),
            ..self
        }
    }

    /// Draws with what is at hand.
    pub fn draw(&self, view: &View, scene: &Scene, style: Style) -> Picture {
        let wait = if self.loader.is_some() { Wait::No } else { Wait::Yes };
        let (picture, is_whole) = draw::draw(&self.data, &self.insets, wait, view, scene, style);
        if let Some(loader) = self.loader.as_ref().filter(|_| !is_whole) {
            loader.send(*view).ok();
        }
        picture
    }

    /// The view that the fix fills.
    pub fn fit(&self, scene: &Scene, size: (usize, usize)) -> Option<View> {
        fit::fix(scene, size)
    }

    /// A wider view, with all that belongs to the fix and the nearest place.
    pub fn surroundings(&self, scene: &Scene, size: (usize, usize)) -> Option<View> {
        fit::surroundings(scene, size)
    }

    /// Only the nearest town, until the rest has been worked out.
    pub fn whereabouts(&self, shape: &Shape) -> Whereabouts {
        self.described.get(shape).unwrap_or_else(|| words::at_once(shape))
    }

    /// Among coordinates and the built-in names only, so it never waits.
    pub fn look_up(&self, query: &Query) -> Readings {
        self.data.search(query, Scope::BuiltIn)
    }

    /// In the street map too, unless its index is being built. `None` until it has been worked out,
    /// which only happens in the background.
    pub fn search(&self, query: &Query) -> Option<Readings> {
        if self.percent_indexed().is_some() {
            Some(self.look_up(query))
        } else {
            self.searched.get(query)
        }
    }

    /// The one place that is meant, where a guess would do harm.
    /// A street map never changes what a town's name means.
    pub fn only_place(&self, typed: &str) -> Result<LatLon, NotOnePlace> {
        let scope =
            if self.is_town_or_coordinate(typed) { Scope::BuiltIn } else { Scope::Everything };
        let found = self.data.search(&typed.into(), scope).map_err(NotOnePlace::Unknown)?;
        Found::only(&found).ok_or(NotOnePlace::Readings(found))
    }

    /// Then the first reading is the same with a street map as without.
    pub fn is_town_or_coordinate(&self, typed: &str) -> bool {
        if parse::is_attempt(typed) {
            return parse::read(typed).is_ok();
        }
        let found = places::search(typed);
        found.is_exact && found.places.iter().all(|place| !place.is_stop)
    }

    /// While the street map's index is being built.
    pub fn percent_indexed(&self) -> Option<usize> {
        *locked(&self.data.percent_indexed)
    }

    pub fn summary(&self) -> Option<Summary> {
        self.data.summary()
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
        let index = self.data.index.get().and_then(|index| index.as_ref().err());
        tiles
            .chain(index)
            .chain(self.data.layers.get().into_iter().flat_map(|(_, faults)| faults))
            .cloned()
            .collect()
    }
}
