//! The settings file: reading it, checking it, and making links of it.
//!
//! Secrets and certificates are read in a step of their own, by the commands that need them.

mod listen;
mod network;
mod sections;
mod signalling;
mod source;
mod values;

use std::path::{Path, PathBuf};
use std::time::Duration;

use directories::ProjectDirs;

use jiff::tz::TimeZone;

pub use listen::Listener;
pub use sections::Sections;
pub use source::BadSettings;

use crate::console::{Look, Options};
use crate::desk::{Policy, Site};
use crate::link::{Endpoint, HepListener, Signalling};
use crate::map::MapFiles;
use crate::protocol::signalling::Rules;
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
        let settings = Self { sections, source };
        if let Some(name) = &settings.sections.signalling.network
            && settings.site().network(name.get_ref()).is_none()
        {
            return Err(settings
                .source
                .at(name.span(), "no [[network]] has this name; spell it as there"));
        }
        Ok(settings)
    }

    pub fn path(&self) -> &Path {
        &self.source.path
    }

    pub fn site(&self) -> Site {
        let Sections { desk, positioning, network, signalling, .. } = &self.sections;
        let policy = Policy {
            automatic: positioning.automatic,
            repeat: positioning.repeat_seconds.into(),
            after_hang_up: positioning.after_hang_up_seconds.into(),
            max_call_age: positioning.max_call_age_seconds.into(),
            max_ringing: signalling.max_ringing_seconds.into(),
            max_call: signalling.max_call_seconds.into(),
        };
        let networks = network.iter().map(|section| section.get_ref().network()).collect();
        Site { home: desk.country_code, policy, networks, called: signalling.called() }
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
        self.sections.positioning.probe_seconds.unless_zero()
    }

    pub fn signalling(&self) -> Signalling {
        let Sections { desk, signalling, .. } = &self.sections;
        Signalling {
            rules: Rules { home: desk.country_code, called: signalling.called(), explain: true },
            network: signalling.network.clone().map(toml::Spanned::into_inner),
            silence: signalling.silence_seconds.unless_zero(),
        }
    }

    pub fn hep(&self) -> Result<Option<HepListener>, BadSettings> {
        self.sections.listen.hep(&self.source)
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
        let Sections { journal, hall, .. } = &self.sections;
        let asked = [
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
