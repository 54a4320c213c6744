//! Where a caller truly is.

use serde::{Deserialize, Serialize};

use crate::position::LatLon;

/// Straight from point to point, with any stops, and then at rest.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Route {
    pub start: LatLon,
    pub onward: Vec<LatLon>,
    pub speed_m_s: f64,
    /// The seconds that it stands still at `start` and at each place onward, as far as they are given.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub stops: Vec<f64>,
}

impl Route {
    pub fn at(start: LatLon) -> Self {
        Self { start, onward: Vec::new(), speed_m_s: 0.0, stops: Vec::new() }
    }

    pub fn after(&self, seconds: f64) -> LatLon {
        self.state(seconds).0
    }

    /// The place, and the heading while there is one.
    pub fn state(&self, seconds: f64) -> (LatLon, Option<f64>) {
        let (mut here, mut left) = (self.start, self.speed_m_s * seconds.max(0.0));
        for (index, &next) in self.onward.iter().enumerate() {
            left -= self.speed_m_s * self.stops.get(index).unwrap_or(&0.0);
            if left < 0.0 {
                break;
            }
            let (leg, heading) = (here.distance_to(next), here.bearing_to(next));
            if left < leg {
                return (here.travel(heading, left), Some(heading));
            }
            (here, left) = (next, left - leg);
        }
        (here, None)
    }
}
