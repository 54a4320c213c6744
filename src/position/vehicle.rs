//! A vehicle, as its eCall describes it (EN 15722).

use serde::{Deserialize, Serialize};

use super::words;
use crate::text::{plural, t, tr};

/// The categories of vehicle in the order that an MSD numbers them, each with an everyday word.
#[rustfmt::skip]
pub const CATEGORIES: [(&str, &str); 23] = [
    ("M1", "car"), ("M2", "bus"), ("M3", "bus"), ("N1", "van"), ("N2", "lorry"), ("N3", "lorry"),
    ("L1e", "moped"), ("L2e", "moped"), ("L3e", "motorcycle"), ("L4e", "motorcycle"),
    ("L5e", "tricycle"), ("L6e", "quadricycle"), ("L7e", "quadricycle"), ("O", "trailer"),
    ("R", "farm vehicle"), ("S", "farm vehicle"), ("T", "farm vehicle"), ("G", "off-road vehicle"),
    ("SA", "motor caravan"), ("SB", "armoured vehicle"), ("SC", "ambulance"), ("SD", "hearse"),
    ("other", "vehicle of another kind"),
];

/// In the order of an MSD.
pub const FUELS: [&str; 7] =
    ["petrol", "diesel", "natural gas", "LPG", "electric", "hydrogen", "other fuel"];

/// The names are those of the JSON.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Vehicle {
    /// The vehicle has called by itself, as when an airbag fires.
    pub automatic: bool,
    pub test: bool,
    pub vin: String,
    /// It may be a count of fastened belts.
    pub occupants: Option<u8>,
    /// One of [`CATEGORIES`], unless it is newer than they are.
    pub category: Option<String>,
    /// Of [`FUELS`].
    pub fuels: Vec<String>,
    /// Its direction of travel, which tells the carriageway.
    pub heading_deg: Option<u16>,
    pub position_trusted: bool,
    pub msd_version: u8,
    /// 1 at first, and one more for each resend.
    pub message: u8,
    pub additional_data: Option<AdditionalData>,
}

/// It is kept, and not read.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct AdditionalData {
    /// The relative OID that names its format: "8.1".
    pub oid: String,
    pub hex: String,
}

impl Vehicle {
    /// In English: "car".
    pub fn kind(&self) -> Option<&'static str> {
        let known =
            CATEGORIES.iter().find(|(category, _)| Some(*category) == self.category.as_deref());
        known.map(|(_, kind)| *kind)
    }

    /// For the panel: "Automatic eCall: car, electric, 2 occupants, heading 20° N".
    pub fn in_a_line(&self) -> String {
        let occupants = self.occupants.map(|count| plural!(count, "{} occupant", "{} occupants"));
        let parts = [
            self.kind_and_fuels(),
            occupants.unwrap_or(t("occupants unknown").into()),
            self.direction().map_or(t("direction unknown").into(), |way| tr!("heading {}", way)),
        ];
        let call = if self.automatic { t("Automatic eCall") } else { t("Manual eCall") };
        let test = if self.test { format!("{}. ", t("TEST CALL")) } else { String::new() };
        format!("{test}{call}: {}", parts.join(", "))
    }

    /// Each with its label.
    pub fn in_words(&self) -> Vec<(&'static str, String)> {
        let unknown = || t("not stated").to_owned();
        let cause = if self.automatic {
            t("automatic, set off by the vehicle")
        } else {
            t("manual, set off by hand")
        };
        let test = if self.test { format!("{}; ", t("TEST CALL")) } else { String::new() };
        vec![
            ("eCall", format!("{test}{cause}")),
            (t("Vehicle"), format!("{}; VIN {}", self.kind_and_fuels(), self.vin)),
            (
                t("Occupants"),
                self.occupants.map_or_else(unknown, |count| tr!("{}; there may be more", count)),
            ),
            (
                t("Direction"),
                self.direction().map_or_else(unknown, |way| tr!("travelling {}", way)),
            ),
        ]
    }

    fn kind_and_fuels(&self) -> String {
        let fuels: Vec<&str> = self.fuels.iter().map(|fuel| t(fuel)).collect();
        let fuels = if fuels.is_empty() { t("fuel unknown").into() } else { fuels.join(" + ") };
        format!("{}, {fuels}", t(self.kind().unwrap_or("vehicle of another kind")))
    }

    fn direction(&self) -> Option<String> {
        self.heading_deg.map(|degrees| words::bearing(degrees.into()))
    }
}
