//! How a caller moves.

use serde::{Deserialize, Serialize};

use super::{FixId, words};
use crate::text::tr;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Motion {
    pub speed_m_s: f64,
    /// Clockwise from north. A sender may state a speed alone.
    pub heading_deg: Option<f64>,
    /// By a sender, and not worked out from the fixes.
    pub is_stated: bool,
    /// The latest fix that shows it.
    pub fix: FixId,
}

impl Motion {
    /// "80 km/h", no finer than a track can tell.
    pub fn speed_in_words(&self) -> String {
        let km_h = self.speed_m_s * 3.6;
        let step = match km_h {
            ..10.0 => 1.0,
            ..40.0 => 5.0,
            _ => 10.0,
        };
        format!("{:.0} km/h", (km_h / step).round() * step)
    }

    /// "NE at about 80 km/h".
    pub fn in_words(&self) -> String {
        let speed = tr!("at about {}", self.speed_in_words());
        self.heading_deg.map_or(speed.clone(), |way| format!("{} {speed}", words::compass(way)))
    }
}
