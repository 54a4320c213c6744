//! What happened in an exercise, held up against the truth.

mod html;
mod marks;
mod screen;
mod svg_map;
mod table;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use jiff::Timestamp;
use serde::{Deserialize, Serialize};

pub use html::page;
pub use screen::Debrief;
pub use svg_map::shared;
pub use table::{as_json, as_text};

use super::Simulation;
use super::scenario::{Expect, Route};
use crate::console::Told;
use crate::desk::{CallId, Record};
use crate::text::{t, tr};
use crate::{files, text};

const VERSION: u32 = 1;
const MAX_BYTES: usize = 256 << 20;

/// A whole exercise, as it is saved.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Run {
    version: u32,
    pub name: String,
    pub title: String,
    pub began: Timestamp,
    /// How many seconds it ran.
    pub length: f64,
    pub site: crate::desk::Site,
    /// By the caller's place in the scenario.
    pub truths: Vec<Truth>,
    pub trainees: Vec<Trainee>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Truth {
    pub caller: String,
    pub says: String,
    pub at: f64,
    pub lasts: f64,
    pub route: Route,
    pub expect: Expect,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Trainee {
    pub name: String,
    /// Into [`Run::truths`], with the id that the call had at this desk.
    pub calls: Vec<(usize, CallId)>,
    pub records: Vec<Record>,
    #[serde(default)]
    pub told: Vec<Told>,
}

impl Run {
    pub fn of(simulation: &Simulation, trainees: Vec<Trainee>) -> Self {
        let scenario = simulation.scenario();
        let truths = scenario.callers.iter().map(|caller| Truth {
            caller: caller.name(),
            says: caller.says.first().map(|(_, words)| words.clone()).unwrap_or_default(),
            at: caller.at,
            lasts: caller.lasts,
            route: caller.route.clone(),
            expect: caller.expect,
        });
        Self {
            version: VERSION,
            name: scenario.name.clone(),
            title: scenario.title.clone(),
            began: simulation.began,
            length: simulation.elapsed(),
            site: scenario.site(),
            truths: truths.collect(),
            trainees,
        }
    }

    /// Without the other trainees.
    pub fn only(&self, name: &str) -> Self {
        let trainees =
            self.trainees.iter().filter(|trainee| trainee.name == name).cloned().collect();
        Self {
            trainees,
            name: self.name.clone(),
            title: self.title.clone(),
            site: self.site.clone(),
            truths: self.truths.clone(),
            ..*self
        }
    }

    pub fn save(&self, folder: &Path) -> io::Result<PathBuf> {
        let name: String = self.name.chars().filter(|c| c.is_alphanumeric() || *c == '-').collect();
        let stem = format!("{}-{name}", self.began.strftime("%Y%m%dT%H%M%SZ"));
        // A trainer and trainees on one machine save the same exercise.
        for number in 1.. {
            let path = folder.join(if number == 1 {
                format!("{stem}.json")
            } else {
                format!("{stem}_{number}.json")
            });
            match files::create_private(&path) {
                Err(why) if why.kind() == io::ErrorKind::AlreadyExists => {}
                file => return file?.write_all(&serde_json::to_vec(self)?).map(|()| path),
            }
        }
        Err(io::ErrorKind::AlreadyExists.into())
    }

    pub fn load(path: &Path) -> Result<Self> {
        let text = text::decode(&text::read_file(path, MAX_BYTES)?)?;
        let run: Self = serde_json::from_str(&text).context("it is no saved exercise")?;
        ensure!(run.version <= VERSION, "it was saved by a newer Pejl; upgrade this one");
        Ok(run)
    }

    fn heading(&self) -> String {
        tr!("Debrief: {}", t(&self.title))
    }

    fn seconds(&self, time: Timestamp) -> f64 {
        time.duration_since(self.began).as_secs_f64()
    }
}

#[cfg(test)]
mod tests;
