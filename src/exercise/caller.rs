//! A simulated caller: where they truly are, and what a network makes of that.

use std::time::Duration;

use fastrand::Rng;

use crate::call::Setup;
use crate::position::{Altitude, Fix, LatLon, Shape};
use crate::protocol::mlp::server::Refusal;

/// One step of GSM's timing advance.
const TIMING_ADVANCE_M: f64 = 550.0;

#[derive(Debug, Clone)]
pub struct Caller {
    pub setup: Setup,
    /// How long after the previous call this one comes.
    pub after: Duration,
    pub lasts: Duration,
    pub start: LatLon,
    pub heading_deg: f64,
    pub speed_m_s: f64,
    /// What the network does for each request in turn. The last one repeats.
    pub methods: Vec<Method>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Method {
    /// The band of a sector that the timing advance gives, from a mast at this bearing and distance.
    Arc(f64, f64),
    /// The sector of a cell database, from a mast at this bearing and distance.
    Sector(f64, f64),
    /// A polygon from radio measurements.
    Fingerprint,
    Eotd,
    Agps,
    Fail(Refusal),
}

impl Method {
    pub fn delay(self) -> Duration {
        Duration::from_millis(match self {
            Self::Sector(..) => 300,
            Self::Arc(..) => 800,
            Self::Fingerprint | Self::Fail(_) => 1_200,
            Self::Eotd | Self::Agps => 2_000,
        })
    }
}

impl Caller {
    pub fn method(&self, request: usize) -> Method {
        self.methods.get(request).or(self.methods.last()).copied().unwrap_or(Method::Agps)
    }

    pub fn truth(&self, since_call: Duration) -> LatLon {
        self.start
            .travel(self.heading_deg, self.speed_m_s * since_call.min(self.lasts).as_secs_f64())
    }

    pub fn measure(
        &self,
        method: Method,
        since_call: Duration,
        rng: &mut Rng,
    ) -> Result<Fix, Refusal> {
        let truth = self.truth(since_call);
        let mut between = |low: f64, high: f64| low + rng.f64() * (high - low);
        let near = truth.travel(between(0.0, 360.0), between(0.0, 25.0));
        let (name, confidence, shape) = match method {
            Method::Fail(refusal) => return Err(refusal),
            Method::Arc(bearing, metres) => {
                let mast = self.start.travel(bearing, metres);
                let inner_m =
                    (mast.distance_to(truth) / TIMING_ADVANCE_M).floor() * TIMING_ADVANCE_M;
                ("CELL", 80, sector(mast, truth, inner_m, inner_m + TIMING_ADVANCE_M, 70.0))
            }
            Method::Sector(bearing, metres) => {
                let mast = self.start.travel(bearing, metres);
                (
                    "CELL",
                    90,
                    sector(mast, self.start, 0.0, (metres / 100.0 * 1.6).ceil() * 100.0, 120.0),
                )
            }
            Method::Fingerprint => {
                let corner = |n| {
                    near.travel(f64::from(n) * 51.0 + between(0.0, 25.0), between(260.0, 520.0))
                };
                ("RFPM", 85, Shape::Polygon { outer: (0..7).map(corner).collect(), holes: vec![] })
            }
            Method::Eotd => (
                "E-OTD",
                67,
                Shape::ellipse(
                    near,
                    between(170.0, 230.0),
                    between(70.0, 100.0),
                    between(20.0, 70.0),
                ),
            ),
            Method::Agps => (
                "A-GPS",
                95,
                Shape::ellipse(near, between(45.0, 60.0), between(28.0, 36.0), between(0.0, 179.0)),
            ),
        };
        let by_satellite = method == Method::Agps;
        let moving = by_satellite && self.speed_m_s > 0.0;
        Ok(Fix {
            method: Some(name.into()),
            confidence: Some(confidence),
            altitude: by_satellite.then_some(Altitude { metres: 26.0, uncertainty_m: Some(15.0) }),
            speed_m_s: moving.then_some(self.speed_m_s),
            heading_deg: moving.then_some(self.heading_deg),
            ..Fix::from(shape)
        })
    }
}

/// Antennas point in steps of 30°, so the caller is seldom on the bisector.
fn sector(mast: LatLon, caller: LatLon, inner_m: f64, outer_m: f64, sweep_deg: f64) -> Shape {
    let pointing = (mast.bearing_to(caller) / 30.0).round() * 30.0;
    Shape::Arc {
        mast,
        inner_m,
        outer_m,
        start_deg: (pointing - sweep_deg / 2.0).rem_euclid(360.0),
        sweep_deg,
    }
}
