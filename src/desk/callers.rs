//! Which numbers have called lately.

use std::collections::{HashMap, VecDeque};

use jiff::{SignedDuration, Timestamp};

use crate::call::ANumber;

const SPAN: SignedDuration = SignedDuration::from_hours(24);
const MOST_CALLS: usize = 20_000;
/// Of one number's calls, this many of the latest are told of.
const MOST_TOLD: usize = 99;

#[derive(Debug, Clone, Default)]
pub struct Callers {
    in_order: VecDeque<(Timestamp, ANumber)>,
    times: HashMap<ANumber, VecDeque<Timestamp>>,
}

impl Callers {
    pub fn add(&mut self, number: &ANumber, at: Timestamp) {
        self.in_order.push_back((at, number.clone()));
        self.times.entry(number.clone()).or_default().push_back(at);
        while let Some((time, oldest)) = self.in_order.front()
            && (self.in_order.len() > MOST_CALLS || at.duration_since(*time) > SPAN)
        {
            if self
                .times
                .get_mut(oldest)
                .is_some_and(|times| times.pop_front().is_some() && times.is_empty())
            {
                self.times.remove(oldest);
            }
            self.in_order.pop_front();
        }
    }

    /// Oldest first.
    pub fn of(&self, number: &ANumber, now: Timestamp) -> Vec<Timestamp> {
        let Some(times) = self.times.get(number) else { return Vec::new() };
        let latest = times.iter().skip(times.len().saturating_sub(MOST_TOLD));
        latest.copied().filter(|time| now.duration_since(*time) <= SPAN).collect()
    }
}
