//! What a handset or a vehicle tells of the emergency, beside where it is.

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::Vehicle;
use crate::text::{self, t};

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Circumstances {
    pub vehicle: Option<Vehicle>,
    /// Why a vehicle's MSD could not be read.
    pub unread_msd: Option<String>,
    /// When the handset detected a car crash, by its own clock.
    pub crashed: Option<Timestamp>,
    /// The same for a fall.
    pub fell: Option<Timestamp>,
    /// The handset's setting as BCP 47 tags, the preferred one first.
    pub languages: Vec<String>,
}

impl Circumstances {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Takes what a later message adds. What that leaves out still holds.
    pub fn update(&mut self, later: &Self) {
        // A resend may overtake the message before it.
        let vehicles = [self.vehicle.take(), later.vehicle.clone()].into_iter().flatten();
        self.vehicle = vehicles.max_by_key(|vehicle| vehicle.message);
        if later.vehicle.is_some() || later.unread_msd.is_some() {
            self.unread_msd.clone_from(&later.unread_msd);
        }
        self.crashed = later.crashed.or(self.crashed);
        self.fell = later.fell.or(self.fell);
        if !later.languages.is_empty() {
            self.languages.clone_from(&later.languages);
        }
    }

    pub fn warning(&self) -> Option<String> {
        let why = text::translate_message(self.unread_msd.as_ref()?);
        Some(text::tr!("The vehicle's data (MSD) could not be read: {}.", why))
    }

    /// Each with its label. `clock` writes a time.
    pub fn in_words(&self, clock: impl Fn(Timestamp) -> String) -> Vec<(&'static str, String)> {
        self.vehicle
            .iter()
            .flat_map(Vehicle::in_words)
            .chain(self.handset_in_words(clock))
            .collect()
    }

    pub fn handset_in_words(
        &self,
        clock: impl Fn(Timestamp) -> String,
    ) -> Vec<(&'static str, String)> {
        let detected = |time| text::tr!("detected at {}", clock(time));
        let languages: Vec<String> =
            self.languages.iter().map(|tag| text::language_in_words(tag)).collect();
        let lines = [
            (t("Crash"), self.crashed.map(detected)),
            (t("Fall"), self.fell.map(detected)),
            (t("Language"), (!languages.is_empty()).then(|| languages.join(", "))),
        ];
        lines.into_iter().filter_map(|(label, words)| Some((label, words?))).collect()
    }
}
