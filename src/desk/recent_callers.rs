//! Which numbers have called lately.

use std::collections::{HashSet, VecDeque};

use jiff::{SignedDuration, Timestamp};

use super::CallId;
use crate::call::ANumber;

const SPAN: SignedDuration = SignedDuration::from_hours(24);
const MOST_CALLS: usize = 20_000;
/// Of one number's calls, this many of the latest are told of.
const MOST_TOLD: usize = 99;

/// Oldest first. As integers, a day's numbers are quicker to search than to index at start-up.
#[derive(Debug, Clone, Default)]
pub struct RecentCallers(VecDeque<(u64, Timestamp, CallId)>);

impl RecentCallers {
    pub fn add(&mut self, call: CallId, number: &ANumber, at: Timestamp) {
        while self.0.pop_front_if(|(_, time, _)| at.duration_since(*time) > SPAN).is_some() {}
        if self.0.len() >= MOST_CALLS {
            self.0.pop_front();
        }
        self.0.push_back((key(number), at, call));
    }

    pub fn forget(&mut self, calls: &HashSet<CallId>) {
        self.0.retain(|(.., call)| !calls.contains(call));
    }

    /// The latest call from this number was from another after all.
    pub fn take_back(&mut self, number: &ANumber) {
        self.0.iter().rposition(|(it, ..)| *it == key(number)).map(|latest| self.0.remove(latest));
    }

    /// Oldest first.
    pub fn of(&self, number: &ANumber, now: Timestamp) -> Vec<Timestamp> {
        let wanted = key(number);
        let ours = self
            .0
            .iter()
            .filter(|(it, time, _)| *it == wanted && now.duration_since(*time) <= SPAN);
        let mut times: Vec<Timestamp> = ours.map(|(_, time, _)| *time).collect();
        times.split_off(times.len().saturating_sub(MOST_TOLD))
    }
}

/// An A-number has at most 15 digits, and no leading zero.
fn key(number: &ANumber) -> u64 {
    number.digits().parse().unwrap_or_default()
}
