//! A fix: a shape with everything that says how far to trust it.

use std::fmt;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::{LatLon, Shape, Warning};
use crate::text::t;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Fix {
    pub shape: Shape,
    pub source: Source,
    /// When it was measured, by its source's clock.
    pub time: Option<Timestamp>,
    /// The chance in percent that the phone is inside the shape, rounded down.
    pub confidence: Option<u8>,
    /// As the network names it: CELL, E-OTD, A-GPS and so on.
    pub method: Option<String>,
    pub altitude: Option<Altitude>,
    pub speed_m_s: Option<f64>,
    pub heading_deg: Option<f64>,
    /// Where a vehicle was just before, the latest first. These are no fixes, and give no heading.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub trail: Vec<LatLon>,
    /// The number of the MSD that it came in. A resend may keep the first one's time, and still move.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub message: Option<u8>,
    /// The shape under the other meaning of `stopAngle`, while a site has not settled it.
    pub other_reading: Option<Shape>,
    pub warnings: Vec<Warning>,
}

/// Which of a call's fixes is meant. Each kind is numbered from 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum FixId {
    Crossing(usize),
    Caller(usize),
    /// The answer to this attempt. It is stored as the bare number.
    #[serde(untagged)]
    Attempt(usize),
}

impl FixId {
    pub fn attempt(self) -> Option<usize> {
        if let Self::Attempt(number) = self { Some(number) } else { None }
    }
}

/// "7", "X2", "C1".
impl fmt::Display for FixId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&match self {
            Self::Attempt(number) => number.to_string(),
            Self::Crossing(number) => format!("X{number}"),
            Self::Caller(number) => format!("C{number}"),
        })
    }
}

/// Where a fix comes from.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Source {
    Network,
    /// The handset, by Advanced Mobile Location.
    Aml,
    /// The handset or its provider, by PIDF-LO in the call's own INVITE.
    Sip,
    /// A vehicle, in the MSD of its eCall.
    Ecall,
    /// Pejl itself, from arcs that cross.
    Crossing,
    /// The caller's own word, as an operator has placed it.
    Caller,
}

impl Source {
    /// Whether the caller's own device has measured it. A vehicle is weighed as a handset.
    pub fn is_handset(self) -> bool {
        matches!(self, Self::Aml | Self::Sip | Self::Ecall)
    }

    pub fn side(self) -> &'static str {
        match self {
            Self::Network => t("network"),
            Self::Aml | Self::Sip => t("phone"),
            Self::Ecall => t("vehicle"),
            Self::Crossing => t("crossing"),
            Self::Caller => t("caller"),
        }
    }

    pub fn in_words(self) -> &'static str {
        match self {
            Self::Network => t("network"),
            Self::Aml => t("handset (AML)"),
            Self::Sip => t("handset (SIP)"),
            Self::Ecall => t("vehicle (eCall)"),
            Self::Crossing => t("crossing arcs, worked out by Pejl"),
            Self::Caller => t("stated by the caller"),
        }
    }
}

/// Metres above the WGS 84 ellipsoid, which in Sweden lies 20 to 40 m below sea level.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Altitude {
    pub metres: f64,
    pub uncertainty_m: Option<f64>,
}

impl From<Shape> for Fix {
    fn from(shape: Shape) -> Self {
        Self {
            shape,
            source: Source::Network,
            time: None,
            confidence: None,
            method: None,
            altitude: None,
            speed_m_s: None,
            heading_deg: None,
            trail: Vec::new(),
            message: None,
            other_reading: None,
            warnings: Vec::new(),
        }
    }
}
