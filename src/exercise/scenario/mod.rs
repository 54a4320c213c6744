//! A scenario: networks, and timed calls with a truth that only the trainer knows.

mod answers;
mod built_in;
mod findings;
mod load;
mod ordinary_caller;
mod read;
mod time;
mod true_position;

use serde::{Deserialize, Serialize};

pub use answers::{Answer, Answers};
pub use built_in::{BUILT_IN, course};
pub use findings::{Findings, Gravity};
pub use read::find_place;
pub use time::minutes;
pub use true_position::Route;

use crate::call::{ANumber, Gt, Network};
use crate::desk::{Policy, Site};
use crate::position::{LatLon, Vehicle};
use crate::protocol::mlp::Dialect;
use crate::text::t;

pub const USUAL_PASS_MARK: u8 = 75;

/// Times are seconds from the start of the exercise.
#[derive(Debug, Clone, Default)]
pub struct Scenario {
    pub name: String,
    pub title: String,
    pub summary: String,
    pub seed: u64,
    /// Of 100.
    pub pass_mark: u8,
    pub policy: Policy,
    pub networks: Vec<Operator>,
    /// In the order that they call. An injected one comes last.
    pub callers: Vec<Caller>,
    pub outages: Vec<Outage>,
    pub hints: Vec<Hint>,
    /// What the trainer has done to the callers as it ran.
    pub injected: Vec<Injected>,
}

/// A mobile network's operator.
#[derive(Debug, Clone)]
pub struct Operator {
    pub network: Network,
    pub kind: Kind,
    pub dialect: Dialect,
    /// It pushes a report when an emergency call begins and ends.
    pub reports: bool,
}

/// How a network finds a phone (ITS 19 clauses 7.1.1, 7.1.2 and 6.8).
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    /// Through its home register, which knows no roamer.
    Ordinary,
    /// Through the switch that the GT names.
    #[default]
    Exclusive,
    /// By the cell that the GT names, where the call began.
    Cell,
}

#[derive(Debug, Clone)]
pub struct Caller {
    pub at: f64,
    pub lasts: f64,
    /// There is none without a SIM.
    pub number: Option<ANumber>,
    pub imei: String,
    pub is_restricted: bool,
    /// Into [`Scenario::networks`].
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

/// Each with the caller's place in the scenario.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Injected {
    Call(usize),
    HangUp(usize),
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Outage {
    pub network: usize,
    pub at: f64,
    pub lasts: f64,
    pub kind: Trouble,
    /// By the trainer as it ran, so that no limit in the scenario allows for it.
    pub is_injected: bool,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Trouble {
    /// The server answers nothing but HTTP 503.
    #[default]
    Down,
    /// It answers that it is overloaded.
    Error,
    Slow,
}

/// Shown until the trainee has done a thing, or a later hint's time has come.
#[derive(Debug, Clone)]
pub struct Hint {
    pub text: String,
    /// Without one, it follows the hint before it.
    pub at: Option<f64>,
    pub until: Option<Step>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Step {
    Call,
    Take,
    Fix,
    Position,
    Question,
    Place,
    Note,
    HandOver,
    HangUp,
    Close,
}

impl Scenario {
    pub fn site(&self) -> Site {
        let networks = self.networks.iter().map(|operator| operator.network.clone()).collect();
        Site { policy: self.policy, networks, ..Site::default() }
    }

    /// When the last caller has hung up, and any late message from a handset has had time to come.
    pub fn length(&self) -> f64 {
        self.callers.iter().map(Caller::end).fold(self.last_late_message(), f64::max)
    }

    /// By when those have come that are sent even after a hang-up.
    pub fn last_late_message(&self) -> f64 {
        const DELIVERY: f64 = 3.0;
        let late = self.callers.iter().filter_map(|it| Some(it.at + it.handset_after? + DELIVERY));
        late.fold(0.0, f64::max)
    }

    pub fn trouble(&self, network: usize, time: f64) -> Option<Trouble> {
        let mut outages = self.outages.iter().rev();
        outages
            .find(|it| it.network == network && (it.at..it.at + it.lasts).contains(&time))
            .map(|it| it.kind)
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

#[cfg(test)]
mod ground_tests;
#[cfg(test)]
mod tests;
