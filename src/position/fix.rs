//! A fix: a shape with everything that says how far to trust it.

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::{Shape, Warning};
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
    /// The shape under the other meaning of `stopAngle`, while a site has not settled it.
    pub other_reading: Option<Shape>,
    pub warnings: Vec<Warning>,
}

/// Who measured a fix.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Source {
    Network,
    /// The handset, by Advanced Mobile Location.
    Aml,
    /// The handset or its provider, by PIDF-LO in the call's own INVITE.
    Sip,
}

impl Source {
    pub fn is_handset(self) -> bool {
        self != Self::Network
    }

    pub fn side(self) -> &'static str {
        if self.is_handset() { t("handset") } else { t("network") }
    }

    pub fn in_words(self) -> &'static str {
        match self {
            Self::Network => t("network"),
            Self::Aml => t("handset (AML)"),
            Self::Sip => t("handset (SIP)"),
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
            other_reading: None,
            warnings: Vec::new(),
        }
    }
}
