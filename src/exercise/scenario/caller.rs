//! One of a scenario's callers: where they are, how they can be found, and what is expected.

use serde::{Deserialize, Serialize};

use super::{Answers, Route};
use crate::call::{ANumber, Gt};
use crate::position::{LatLon, Vehicle};
use crate::text::t;

#[derive(Debug, Clone)]
pub struct Caller {
    pub at: f64,
    pub lasts: f64,
    /// There is none without a SIM.
    pub number: Option<ANumber>,
    pub imei: String,
    pub is_restricted: bool,
    /// Into the scenario's networks.
    pub network: usize,
    pub gt: Gt,
    pub sends_gt: bool,
    pub route: Route,
    /// What the network does for each request in turn. The last one repeats.
    pub methods: Vec<Method>,
    /// The network hears the phone through each in turn. There is at least one.
    pub masts: Vec<LatLon>,
    pub last_seen: LatLon,
    pub handset: Option<Handset>,
    /// From the start of the call to the handset's first message, if that is not the usual time.
    pub handset_after: Option<f64>,
    /// What each MSD says, with seconds from the start of the call. The first comes with it.
    pub vehicle: Vec<(f64, Vehicle)>,
    /// For this long from the start of the call, the network cannot reach the phone.
    pub absent_for: f64,
    /// With seconds from the start of the call.
    pub says: Vec<(f64, String)>,
    pub answers: Answers,
    /// The caller hangs up this long after a hand-over, if that is sooner than `lasts`.
    pub leaves_after: Option<f64>,
    /// From the start of the call until a colleague hands it over, if nobody has.
    pub colleague_after: Option<f64>,
    pub expect: Expect,
    /// Where `expect` stands in the file, or else the call.
    pub line: usize,
}

#[derive(Debug, Clone, Copy)]
pub enum Handset {
    Honest,
    /// As when a Wi-Fi router has moved house.
    Misplaced(LatLon),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Method {
    Sector,
    Arc,
    Polygon,
    EOtd,
    AGps,
    /// Where the phone was last seen, with that time.
    Stale,
    Absent,
    Unknown,
    Failure,
    Congestion,
    /// No answer at all.
    Timeout,
}

impl Method {
    /// Whether it gives a fresh position.
    pub fn works(self) -> bool {
        matches!(self, Self::Sector | Self::Arc | Self::Polygon | Self::EOtd | Self::AGps)
    }

    /// What a cell database gives in its place.
    pub fn by_cell(self) -> Self {
        if self.works() { Self::Sector } else { self }
    }
}

/// What a trainee should manage. Times are seconds from the start of the call.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Expect {
    pub take_within: u32,
    pub hand_over: bool,
    pub hand_over_within: Option<u32>,
    pub within_m: Option<u32>,
}

impl Default for Expect {
    fn default() -> Self {
        Self { take_within: 20, hand_over: true, hand_over_within: None, within_m: None }
    }
}

impl Caller {
    pub fn end(&self) -> f64 {
        self.at + self.lasts
    }

    pub fn truth(&self, time: f64) -> LatLon {
        self.route.after(time - self.at)
    }

    pub fn name(&self) -> String {
        self.number.as_ref().map_or(t("no SIM").into(), ANumber::grouped)
    }

    /// How many requests it takes until the network has given the best that it has.
    pub fn requests_for_best(&self) -> usize {
        let best = [Method::AGps, Method::EOtd, Method::Polygon, Method::Arc, Method::Sector]
            .into_iter()
            .find_map(|method| {
                Some((method, 1 + self.methods.iter().position(|it| *it == method)?))
            });
        match best {
            Some((Method::Arc, first)) => first.max(self.masts.len().min(3)),
            best => best.map_or(0, |(_, first)| first),
        }
    }

    /// What they have said by now, each with its time in the exercise, the latest last.
    pub fn said(&self, time: f64) -> impl DoubleEndedIterator<Item = (f64, &str)> {
        let lines = self.says.iter().map(|(after, words)| (self.at + after, words.as_str()));
        lines.filter(move |(at, _)| *at <= time.min(self.end()))
    }
}
