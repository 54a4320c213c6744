//! What a network or a handset makes of where a caller truly is. The truth lies inside an area as
//! often as its confidence says, and outside it for the rest.

use fastrand::Rng;

use crate::exercise::scenario::{Caller, Handset, Method};
use crate::position::{Altitude, Fix, LatLon, Shape, Source};
use crate::protocol::ecall;
use crate::protocol::mlp::server::Refusal;

/// One step of GSM's timing advance.
const TIMING_ADVANCE_M: f64 = 550.0;
const TRAIL_M: [f64; 2] = [110.0, 220.0];
pub const ABSENT: Refusal = (5, "ABSENT SUBSCRIBER");
pub const UNKNOWN: Refusal = (4, "UNKNOWN SUBSCRIBER");
pub const CONGESTION: Refusal = (101, "CONGESTION IN LOCATION SERVER");

impl Method {
    /// Seconds.
    pub fn delay(self) -> f64 {
        match self {
            Self::Sector | Self::Stale | Self::Unknown | Self::Congestion => 0.3,
            Self::Arc => 0.8,
            Self::Polygon | Self::Absent | Self::Failure => 1.5,
            Self::EOtd => 2.5,
            Self::AGps => 4.0,
            Self::Timeout => 3_600.0,
        }
    }
}

/// `time` is seconds from the start of the exercise, and `turn` counts the requests from 0.
pub fn by_network(
    caller: &Caller,
    method: Method,
    (time, turn): (f64, usize),
    rng: &mut Rng,
) -> Result<Fix, Refusal> {
    let (truth, heading) = caller.route.state(time - caller.at);
    let mast = caller.masts[turn % caller.masts.len()];
    let (name, percent, shape) = match method {
        Method::Absent => return Err(ABSENT),
        Method::Unknown => return Err(UNKNOWN),
        Method::Congestion => return Err(CONGESTION),
        Method::Failure | Method::Timeout => return Err((6, "POSITION METHOD FAILURE")),
        Method::Sector => ("CELL", 90, sector(mast, truth, rng.f64() < 0.9)),
        Method::Arc => ("CELL", 80, arc(mast, truth, rng.f64() < 0.8)),
        Method::Polygon => ("RFPM", 85, polygon(truth, 85, rng)),
        Method::EOtd => (
            "E-OTD",
            67,
            ellipse(truth, [between(170.0, 230.0, rng), between(70.0, 110.0, rng)], 67, rng),
        ),
        Method::AGps => (
            "A-GPS",
            95,
            ellipse(truth, [between(35.0, 60.0, rng), between(20.0, 34.0, rng)], 95, rng),
        ),
        Method::Stale => ("A-GPS", 95, ellipse(caller.last_seen, [45.0, 30.0], 95, rng)),
    };
    let heading = heading.filter(|_| method == Method::AGps);
    Ok(Fix {
        method: Some(name.into()),
        confidence: Some(percent),
        altitude: (method == Method::AGps)
            .then_some(Altitude { metres: 26.0, uncertainty_m: Some(15.0) }),
        speed_m_s: heading.map(|_| caller.route.speed_m_s),
        heading_deg: heading.map(|degrees| degrees.round() % 360.0),
        ..Fix::from(shape)
    })
}

pub fn by_handset(caller: &Caller, time: f64, rng: &mut Rng) -> Option<Fix> {
    let (place, method) = match caller.handset? {
        Handset::Honest => (caller.truth(time), "gps"),
        Handset::Misplaced(place) => (place, "wifi"),
    };
    let radius_m = between(6.0, 20.0, rng).round();
    let centre = place.travel(between(0.0, 360.0, rng), radius_m * miss(68, rng));
    Some(Fix {
        source: Source::Aml,
        confidence: Some(68),
        method: Some(method.into()),
        ..Shape::Circle { centre, radius_m }.into()
    })
}

/// Its earlier points lie straight behind it.
pub fn by_vehicle(caller: &Caller, heading_deg: Option<u16>, time: f64, rng: &mut Rng) -> Fix {
    let (radius_m, percent) = ecall::TRUSTED;
    let at = caller.truth(time).travel(between(0.0, 360.0, rng), radius_m * miss(percent, rng));
    let behind = |degrees| TRAIL_M.map(|metres| at.travel(f64::from(degrees) + 180.0, metres));
    Fix { trail: heading_deg.into_iter().flat_map(behind).collect(), ..Shape::Point { at }.into() }
}

fn between(low: f64, high: f64, rng: &mut Rng) -> f64 {
    low + rng.f64() * (high - low)
}

/// How far off a fix is, where 1 is the edge of its area: Rayleigh's distribution.
fn miss(percent: u8, rng: &mut Rng) -> f64 {
    ((1.0 - rng.f64()).ln() / (1.0 - f64::from(percent) / 100.0).ln()).sqrt()
}

fn ellipse(truth: LatLon, axes: [f64; 2], percent: u8, rng: &mut Rng) -> Shape {
    let ([long, short], turn) = (axes.map(f64::round), between(0.0, 179.0, rng).round());
    let (across, along) = between(0.0, 360.0, rng).to_radians().sin_cos();
    let (across, along) = (across * short, along * long);
    let centre = truth
        .travel(turn + across.atan2(along).to_degrees(), across.hypot(along) * miss(percent, rng));
    Shape::ellipse(centre, long, short, turn)
}

/// It is shifted so that the truth lies on the way from its middle to one of its corners.
fn polygon(truth: LatLon, percent: u8, rng: &mut Rng) -> Shape {
    let corners: Vec<(f64, f64)> = (0..7)
        .map(|n| (f64::from(n) * 51.0 + between(0.0, 25.0, rng), between(260.0, 520.0, rng)))
        .collect();
    let (way, reach) = corners[rng.usize(..corners.len())];
    let middle = truth.travel(way + 180.0, reach * miss(percent, rng));
    Shape::Polygon {
        outer: corners.into_iter().map(|(way, reach)| middle.travel(way, reach)).collect(),
        holes: vec![],
    }
}

/// An echo travels further than the straight line, and puts the ring one step too far out.
fn arc(mast: LatLon, truth: LatLon, is_right: bool) -> Shape {
    let steps =
        (mast.distance_to(truth) / TIMING_ADVANCE_M).floor() + if is_right { 0.0 } else { 1.0 };
    band(mast, truth, [steps, steps + 1.0].map(|steps| steps * TIMING_ADVANCE_M), 70.0)
}

/// A cell can reach further than it was planned to.
fn sector(mast: LatLon, truth: LatLon, is_right: bool) -> Shape {
    let reach_m = mast.distance_to(truth) * if is_right { 1.6 } else { 0.85 };
    band(mast, truth, [0.0, reach_m.ceil().max(1.0)], 120.0)
}

/// Antennas point in steps of 30°, so the caller is seldom on the bisector.
fn band(mast: LatLon, truth: LatLon, [inner_m, outer_m]: [f64; 2], sweep_deg: f64) -> Shape {
    let pointing = (mast.bearing_to(truth) / 30.0).round() * 30.0;
    Shape::Arc {
        mast,
        inner_m,
        outer_m,
        start_deg: (pointing - sweep_deg / 2.0).rem_euclid(360.0),
        sweep_deg,
    }
}
