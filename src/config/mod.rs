//! The settings file: reading it, checking it, and making links of it.
//!
//! Secrets and certificates are read in a step of their own, by the commands that need them.

mod certificates;
mod endpoint;
mod files_and_secrets;
mod hall;
mod listen;
mod network;
mod restart;
mod sections;
mod signalling;
mod values;

use std::path::{Path, PathBuf};
use std::time::Duration;

use directories::ProjectDirs;

use jiff::SignedDuration;
use jiff::tz::TimeZone;

pub use files_and_secrets::BadSettings;
pub use listen::Listener;
pub use restart::Outline;
pub use sections::Sections;

use crate::console::{Bindings, Look, Mode, Options};
use crate::desk::{Actor, Policy, Site};
use crate::hall::Hall;
use crate::journal::JournalOptions;
use crate::link::http::Holder;
use crate::link::tls::Expiries;
use crate::link::{Endpoint, HepListener, Signalling};
use crate::map::MapFiles;
use crate::position::LatLon;
use crate::protocol::signalling::Rules;
use crate::text::Language;
use files_and_secrets::Source;

/// What `pejl config init` writes.
pub const SAMPLE: &str = include_str!("../../config/pejl.toml");

const MIDDLE_OF_SWEDEN: LatLon = LatLon::new(62.4, 16.3);

#[derive(Default)]
pub struct Settings {
    pub sections: Sections,
    /// Of the certificates that have been read by these settings, or shown to their links.
    pub expiries: Expiries,
    source: Source,
    keys: Bindings,
}

pub fn default_path() -> Option<PathBuf> {
    Some(folders()?.config_dir().join("pejl.toml"))
}

/// With no home folder, the present one.
pub fn data_folder() -> PathBuf {
    folders().map(|folders| folders.data_local_dir().into()).unwrap_or_default()
}

fn folders() -> Option<ProjectDirs> {
    ProjectDirs::from("", "", "pejl")
}

/// For what can be made again.
pub fn cache_folder() -> Option<PathBuf> {
    folders().map(|folders| folders.cache_dir().into())
}

impl Settings {
    pub fn load(path: &Path) -> Result<Self, BadSettings> {
        let source = Source::read(path, "`pejl config init` writes one")?;
        let sections: Sections = source.parse()?;
        network::check_together(&sections.network, &source)?;
        let (pairs, spans): (Vec<_>, Vec<_>) = sections
            .keys
            .iter()
            .map(|(name, key)| ((name.as_str(), key.get_ref().as_str()), key.span()))
            .unzip();
        let keys =
            Bindings::new(&pairs).map_err(|(index, why)| source.at(spans[index].clone(), why))?;
        let settings = Self { sections, expiries: Expiries::default(), source, keys };
        if let Some(name) = &settings.sections.signalling.network
            && settings.site().network(&name.get_ref().0).is_none()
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

    /// As it is written, for telling what a later reading changes.
    pub fn outline(&self) -> Outline {
        Outline(self.source.parse().unwrap_or_default())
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
            timeout: positioning.timeout_seconds.into(),
            close_after: None,
            require_reason: positioning.require_reason,
        };
        let networks = network.iter().map(|section| section.get_ref().network()).collect();
        let middle = self
            .sections
            .map
            .centre
            .map(|centre| centre.0)
            .or((desk.country_code == Default::default()).then_some(MIDDLE_OF_SWEDEN));
        Site { home: desk.country_code, middle, policy, networks, called: signalling.called() }
    }

    /// One for each network, in the order of [`Site::networks`].
    pub fn endpoints(&self) -> impl Iterator<Item = Result<Endpoint, BadSettings>> {
        let timeout = Duration::from_secs(self.sections.positioning.timeout_seconds.0.into());
        self.sections
            .network
            .iter()
            .map(move |section| endpoint::endpoint(section, timeout, &self.source, &self.expiries))
    }

    pub fn probe_interval(&self) -> Option<Duration> {
        self.sections.positioning.probe_seconds.unless_zero()
    }

    pub fn signalling(&self) -> Signalling {
        let Sections { desk, signalling, .. } = &self.sections;
        Signalling {
            rules: Rules {
                home: desk.country_code,
                called: signalling.called(),
                networks: self.site().networks,
                explain: true,
            },
            network: signalling.network.as_ref().map(|name| name.get_ref().0.clone()),
            silence: signalling.silence_seconds.unless_zero(),
        }
    }

    pub fn hep(&self) -> Result<Option<HepListener>, BadSettings> {
        self.sections.listen.hep(&self.source)
    }

    pub fn listener(&self) -> Result<Option<Listener>, BadSettings> {
        let mut pushers = Vec::new();
        for section in self.sections.network.iter().map(toml::Spanned::get_ref) {
            pushers.extend(
                section
                    .push_password(&self.source)?
                    .map(|password| (Holder::Network(section.network().name), password)),
            );
        }
        self.sections.listen.listener(pushers, &self.source, &self.expiries)
    }

    pub fn has_hall(&self) -> bool {
        self.sections.hall.is_some()
    }

    pub fn hall(&self) -> Result<Option<Hall>, BadSettings> {
        self.sections
            .hall
            .as_ref()
            .map(|section| hall::hall(section, &self.source, &self.expiries))
            .transpose()
    }

    pub fn journal(&self) -> JournalOptions {
        let journal = &self.sections.journal;
        let path = journal
            .path
            .as_ref()
            .map_or_else(|| data_folder().join("journal.db"), |path| self.source.beside(path));
        JournalOptions {
            path,
            retention: journal
                .retention_days
                .map(|days| SignedDuration::from_hours(24 * i64::from(days.0))),
        }
    }

    /// How long `pejl serve` keeps a call open after its end, where it has no desks to close it.
    pub fn close_after(&self) -> SignedDuration {
        self.sections.serve.close_after_seconds.into()
    }

    /// The desk, and whoever is logged in at it.
    pub fn operator(&self) -> Actor {
        let user = whoami::username()
            .ok()
            .or(std::env::var("USER").ok())
            .map_or("unknown".into(), |user| crate::text::excerpt(&user, 32));
        Actor::Operator { desk: self.sections.desk.name.0.clone(), user }
    }

    pub fn map_files(&self) -> MapFiles {
        let (map, beside) = (&self.sections.map, |path: &PathBuf| self.source.beside(path));
        MapFiles {
            tiles: map.tiles.as_ref().map(beside),
            layers: map.layers.iter().map(beside).collect(),
            cache: cache_folder(),
        }
    }

    pub fn language(&self) -> Language {
        self.sections
            .desk
            .language
            .unwrap_or_else(|| Language::of_locale(|name| std::env::var(name).ok()))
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
            keys: self.keys.clone(),
            zone: TimeZone::system(),
            centre: self.sections.map.centre.map(|centre| centre.0),
            mode: Mode::Live,
        }
    }

    pub fn log_path(&self) -> Option<PathBuf> {
        self.sections.log.path.as_ref().map(|path| self.source.beside(path))
    }
}

#[cfg(test)]
mod tests;
