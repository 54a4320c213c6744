//! An exercise as it is saved. A field that a later release has added has a default.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use crate::console::Told;
use crate::desk::{CallId, Record};
use crate::exercise::Simulation;
use crate::exercise::scenario::{Expect, Handset, Injected, Outage, Route, USUAL_PASS_MARK};
use crate::position::LatLon;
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
    #[serde(default)]
    pub end: End,
    #[serde(default)]
    pass_mark: Option<u8>,
    #[serde(default)]
    pub outages: Vec<Outage>,
    #[serde(default)]
    pub injected: Vec<Injected>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum End {
    #[default]
    Unrecorded,
    /// A lone trainee stayed until nothing more was to come.
    Finished,
    /// A lone trainee quit before that.
    BrokenOff,
    ByTrainer,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Truth {
    pub caller: String,
    pub says: String,
    pub at: f64,
    pub lasts: f64,
    pub route: Route,
    pub expect: Expect,
    /// Into the site's networks.
    #[serde(default)]
    pub network: usize,
    #[serde(default)]
    pub has_answers: bool,
    /// Where the answers point, and how far into the call they could all be had.
    #[serde(default)]
    pub callers_place: Option<(LatLon, f64)>,
    #[serde(default)]
    pub requests_for_best: usize,
    #[serde(default)]
    pub has_handset: bool,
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
    pub fn of(simulation: &Simulation, trainees: Vec<Trainee>, end: End) -> Self {
        let scenario = simulation.scenario();
        let truths = scenario.callers.iter().map(|caller| Truth {
            caller: caller.name(),
            says: caller.says.first().map(|(_, words)| words.clone()).unwrap_or_default(),
            at: caller.at,
            lasts: caller.lasts,
            route: caller.route.clone(),
            expect: caller.expect,
            network: caller.network,
            has_answers: !caller.answers.all.is_empty(),
            callers_place: caller.answers.point_to.zip(Some(caller.answers.complete_from())),
            requests_for_best: caller.requests_for_best(),
            has_handset: matches!(caller.handset, Some(Handset::Honest)),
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
            end,
            pass_mark: Some(scenario.pass_mark),
            outages: scenario.outages.clone(),
            injected: scenario.injected.clone(),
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
            outages: self.outages.clone(),
            injected: self.injected.clone(),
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

    pub fn pass_mark(&self) -> u8 {
        self.pass_mark.unwrap_or(USUAL_PASS_MARK)
    }

    pub(super) fn heading(&self) -> String {
        tr!("Debrief: {}", t(&self.title))
    }

    /// From the start of the exercise.
    pub(super) fn seconds(&self, time: Timestamp) -> f64 {
        time.duration_since(self.began).as_secs_f64()
    }
}
