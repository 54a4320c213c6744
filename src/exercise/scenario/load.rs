//! Gets a scenario by its name or from a file, and callers that it does not have.

use std::path::Path;

use super::{BUILT_IN, Caller, Route, Scenario, build};
use crate::map::Atlas;
use crate::position::LatLon;
use crate::text::{Mistake, Source};

impl Scenario {
    /// By a built-in name, or from a file. Its places may be any that the atlas knows.
    pub fn load(name: &str, atlas: &Atlas) -> Result<Self, Mistake> {
        let path = Path::new(name);
        let source = match BUILT_IN.iter().find(|(known, _)| *known == name) {
            Some((_, text)) => Source::new(path, text),
            None => Source::read(path, "`pejl exercise list` names those that are built in")?,
        };
        build::build(&source, atlas)
    }

    #[cfg(test)]
    pub fn of(text: &str) -> Self {
        build::build(&Source::new(Path::new("test.toml"), text), &Atlas::default()).unwrap()
    }

    /// A caller who is in no script: one that a trainer injects, or a number that is typed in.
    pub fn extra(&self, at: f64, place: LatLon, network: usize) -> Caller {
        build::anyone(self, at, Route::at(place), network)
    }
}
