//! Reads the settings again, for a server or a console that goes on running.

use std::path::PathBuf;

use jiff::Timestamp;
use tokio::sync::watch;
use tracing::{error, info, warn};

use super::Error;
use super::certificate_warning::{self, Show};
use super::links::{Links, Role};
use crate::config::{Outline, Settings};
use crate::console::Reloaded;
use crate::desk::{FeedState, Notice};
use crate::link::tls::Expiries;
use crate::text;

pub struct Reloader {
    path: PathBuf,
    role: Role,
    needs_networks: bool,
    /// As Pejl was started with them.
    running: Outline,
    pub expiries: watch::Sender<Expiries>,
    pub latest: watch::Sender<Reloaded>,
    show: Show,
}

impl Reloader {
    /// From now on it also warns of certificates. Must be called within a Tokio runtime.
    pub fn start(
        settings: &Settings,
        role: Role,
        [for_settings, for_certificates]: [Show; 2],
    ) -> Self {
        let expiries = watch::Sender::new(settings.expiries.clone());
        tokio::spawn(certificate_warning::keep_up(expiries.subscribe(), for_certificates));
        let (path, running) = (settings.path().into(), settings.outline());
        let latest = watch::Sender::new(Reloaded::All);
        let needs_networks = role != Role::DeskInHall && !settings.site().networks.is_empty();
        Self { path, role, needs_networks, running, expiries, latest, show: for_settings }
    }

    /// `apply` is called only once everything has been read and found right.
    pub fn reload(&mut self, apply: impl FnOnce(&Settings, Links)) -> Reloaded {
        let (outcome, notice) = match self.read() {
            Ok((settings, links)) => {
                settings.expiries.inherit(&self.expiries.borrow());
                self.expiries.send_replace(settings.expiries.clone());
                apply(&settings, links);
                info!("settings reloaded");
                match self.running.needs_restart_for(&settings.outline()).join(", ") {
                    keys if keys.is_empty() => (Reloaded::All, None),
                    keys => {
                        warn!("a restart is needed for {keys}");
                        (
                            Reloaded::InPart,
                            Some(("need a restart", format!("A restart is needed for {keys}"))),
                        )
                    }
                }
            }
            Err(why) => {
                let why = text::clean(&why.to_string());
                error!("settings not reloaded, and the old ones are kept: {why}");
                (Reloaded::Not, Some(("not reloaded", format!("The old settings are kept: {why}"))))
            }
        };
        // They have no place on the status line until there has been something to say.
        if notice.is_some() || *self.latest.borrow() != Reloaded::All {
            let notice = notice.map(|(in_short, in_full)| Notice {
                in_short: in_short.into(),
                in_full: vec![in_full],
            });
            (self.show)(FeedState { notice, ..FeedState::default() });
        }
        self.latest.send_replace(outcome);
        outcome
    }

    fn read(&self) -> Result<(Settings, Links), Error> {
        if self.path.as_os_str().is_empty() {
            return Err(Error::misused("Pejl was started without a settings file"));
        }
        let settings = Settings::load(&self.path)?;
        let links = Links::read(&settings, self.role)?;
        // An empty file is valid, and is what an editor or a deployment leaves for a moment.
        if self.needs_networks && links.networks.is_empty() {
            return Err(Error::misused(
                "the new ones name no network, so no call could be positioned",
            ));
        }
        let now = Timestamp::now();
        if let Some(worse) = settings.expiries.worse_than(&self.expiries.borrow(), now) {
            return Err(Error::misused(format!("{}: {}", worse.owner, worse.in_words(now))));
        }
        Ok((settings, links))
    }
}
