//! What a site has settled, as far as the desk needs it.

use serde::{Deserialize, Serialize};

use super::Policy;
use crate::call::{CalledNumbers, CountryCode, Network};
use crate::position::LatLon;

/// What a desk is called unless its settings say otherwise.
pub const DEFAULT_DESK_NAME: &str = "desk 1";

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Site {
    pub home: CountryCode,
    /// The middle of the area that the site serves.
    pub middle: Option<LatLon>,
    pub policy: Policy,
    pub networks: Vec<Network>,
    pub called: CalledNumbers,
}

impl Site {
    pub fn network(&self, name: &str) -> Option<&Network> {
        self.networks.iter().find(|network| network.name == name)
    }
}
