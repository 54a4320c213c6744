//! Everything in the settings that takes a secret or a certificate, read at one time.

use super::Error;
use crate::config::{Listener, Settings};
use crate::desk::Site;
use crate::hall::Hall;
use crate::link::{Client, HepListener};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Console,
    /// It listens for nothing, and keeps no journal.
    DeskInHall,
    /// With no operator, it closes its own calls.
    Server,
    ServerInHall,
}

pub struct Links {
    pub site: Site,
    pub networks: Vec<Client>,
    pub listeners: Listeners,
    pub hall: Option<Hall>,
}

#[derive(Default)]
pub struct Listeners {
    pub http: Option<Listener>,
    pub hep: Option<HepListener>,
}

impl Links {
    /// Finds every mistake in the settings, before anything is written, drawn or changed.
    pub fn read(settings: &Settings, role: Role) -> Result<Self, Error> {
        let mut site = settings.site();
        site.policy.close_after = (role == Role::Server).then(|| settings.close_after());
        let hall = settings.hall()?;
        let networks = settings.endpoints().map(|it| Client::new(it?).map_err(Error::misused));
        let networks = networks.collect::<Result<_, _>>()?;
        let listeners = match role {
            Role::DeskInHall => Listeners::default(),
            _ => Listeners { hep: settings.hep()?, http: settings.listener()? },
        };
        Ok(Self { site, networks, listeners, hall })
    }
}
