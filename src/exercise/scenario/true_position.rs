//! Where a caller truly is.

use serde::{Deserialize, Serialize};

use crate::position::LatLon;

/// Straight from point to point, and then at rest.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Route {
    pub start: LatLon,
    pub onward: Vec<LatLon>,
    pub speed_m_s: f64,
}

impl Route {
    pub fn at(start: LatLon) -> Self {
        Self { start, onward: Vec::new(), speed_m_s: 0.0 }
    }

    pub fn after(&self, seconds: f64) -> LatLon {
        self.state(seconds).0
    }

    /// The place, and the heading while there is one.
    pub fn state(&self, seconds: f64) -> (LatLon, Option<f64>) {
        let (mut here, mut left) = (self.start, self.speed_m_s * seconds.max(0.0));
        for &next in &self.onward {
            let (leg, heading) = (here.distance_to(next), here.bearing_to(next));
            if left < leg {
                return (here.travel(heading, left), Some(heading));
            }
            (here, left) = (next, left - leg);
        }
        (here, None)
    }
}
