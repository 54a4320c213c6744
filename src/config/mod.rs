//! The settings file: reading it, checking it, and making links of it.
//!
//! Secrets and certificates are read in a step of their own, by the commands that need them.

mod listen;
mod network;
mod sections;
mod source;
mod values;

use std::path::{Path, PathBuf};
use std::time::Duration;

use directories::ProjectDirs;
use jiff::SignedDuration;
use jiff::tz::TimeZone;

pub use listen::Listener;
pub use sections::Sections;
pub use source::BadSettings;

use crate::console::{Look, Options};
use crate::desk::{Policy, Site};
use crate::link::Endpoint;
use crate::map::MapFiles;
use source::Source;

/// What `pejl config init` writes.
pub const SAMPLE: &str = include_str!("../../config/pejl.toml");

#[derive(Default)]
pub struct Settings {
    pub sections: Sections,
    source: Source,
}

pub fn default_path() -> Option<PathBuf> {
    Some(folders()?.config_dir().join("pejl.toml"))
}

fn folders() -> Option<ProjectDirs> {
    ProjectDirs::from("", "", "pejl")
}

impl Settings {
    pub fn load(path: &Path) -> Result<Self, BadSettings> {
        let source = Source::read(path)?;
        let sections: Sections = source.parse()?;
        network::check_together(&sections.network, &source)?;
        Ok(Self { sections, source })
    }

    pub fn path(&self) -> &Path {
        &self.source.path
    }

    pub fn site(&self) -> Site {
        let Sections { desk, positioning, network, .. } = &self.sections;
        let policy = Policy {
            automatic: positioning.automatic,
            repeat: SignedDuration::from_secs(positioning.repeat_seconds.0.into()),
            after_hang_up: SignedDuration::from_secs(positioning.after_hang_up_seconds.0.into()),
            max_call_age: SignedDuration::from_secs(positioning.max_call_age_seconds.0.into()),
        };
        let networks = network.iter().map(|section| section.get_ref().network()).collect();
        Site { home: desk.country_code, policy, networks }
    }

    /// One for each network, in the order of [`Site::networks`].
    pub fn endpoints(&self) -> impl Iterator<Item = Result<Endpoint, BadSettings>> {
        let timeout = Duration::from_secs(self.sections.positioning.timeout_seconds.0.into());
        self.sections
            .network
            .iter()
            .map(move |section| network::endpoint(section, timeout, &self.source))
    }

    pub fn probe_interval(&self) -> Option<Duration> {
        let seconds = self.sections.positioning.probe_seconds.0;
        (seconds > 0).then(|| Duration::from_secs(seconds.into()))
    }

    pub fn listener(&self) -> Result<Option<Listener>, BadSettings> {
        self.sections.listen.listener(&self.source)
    }

    pub fn map_files(&self) -> MapFiles {
        let (map, beside) = (&self.sections.map, |path: &PathBuf| self.source.beside(path));
        MapFiles {
            tiles: map.tiles.as_ref().map(beside),
            layers: map.layers.iter().map(beside).collect(),
        }
    }

    pub fn look(&self) -> Look {
        Look::detect(self.sections.desk.theme, self.sections.desk.glyphs, |name| {
            std::env::var(name).ok()
        })
    }

    pub fn console(&self) -> Options {
        let desk = &self.sections.desk;
        Options {
            name: desk.name.0.clone(),
            formats: desk.formats.0.clone(),
            bell: desk.bell,
            zone: TimeZone::system(),
            centre: self.sections.map.centre.map(|centre| centre.0),
            exercise: false,
        }
    }

    pub fn log_path(&self) -> Option<PathBuf> {
        match &self.sections.log.path {
            Some(path) => Some(self.source.beside(path)),
            None => Some(folders()?.data_local_dir().join("pejl.log")),
        }
    }

    /// What the settings ask for and this version cannot do: a name, and the consequence.
    pub fn unsupported(&self) -> Vec<(&'static str, &'static str)> {
        let Sections { listen, journal, hall, .. } = &self.sections;
        let asked = [
            (
                listen.hep.is_some(),
                "hep",
                "this version has no HEP listener, so no calls come that way",
            ),
            (
                journal.is_some(),
                "journal",
                "this version keeps no journal, so calls are lost at quit",
            ),
            (hall.is_some(), "hall", "this version joins no hall, so this desk works alone"),
        ];
        asked.into_iter().filter(|(is, ..)| *is).map(|(_, name, why)| (name, why)).collect()
    }
}

#[cfg(test)]
mod tests;
