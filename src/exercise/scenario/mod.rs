//! A scenario: networks, and timed calls with a truth that only the trainer knows.

mod answers;
mod built_in;
mod caller;
mod findings;
mod load;
mod ordinary_caller;
mod read;
mod time;
mod true_position;

use serde::{Deserialize, Serialize};

pub use answers::{Answer, Answers};
pub use built_in::{BUILT_IN, course};
pub use caller::{Caller, Expect, Handset, Method};
pub use findings::{Findings, Gravity};
pub use read::find_place;
pub use time::minutes;
pub use true_position::Route;

use crate::call::Network;
use crate::desk::{Policy, Site};
use crate::protocol::mlp::Dialect;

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

#[cfg(test)]
mod ground_tests;
#[cfg(test)]
mod tests;
