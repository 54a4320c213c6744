//! Whether the clock of a network or a handset is wrong, and by how much.

use jiff::{SignedDuration, Timestamp};

use super::ReceivedFix;
use super::received_fix::{CLOCK_SLACK, FRESH};
use crate::position::words;
use crate::text::tr;

/// A clock is shown to be behind, or right again, by this many fixes at least this far apart.
const SAMPLES: usize = 3;
const SPACING: SignedDuration = SignedDuration::from_secs(8);
/// New fixes that all seem older than this are not merely slow in coming.
const BEHIND: SignedDuration = SignedDuration::from_secs(30);

/// What a sender's fixes show about its clock.
///
/// One fix from the future shows it to be ahead. An old fix shows nothing, since it may be just
/// that; only new fixes that all seem equally old show it to be behind.
#[derive(Debug, Clone, Default)]
pub struct SenderClock {
    /// The latest fixes' own times, each with how old it seemed on arrival.
    samples: Vec<(Timestamp, SignedDuration)>,
    /// Negative for a clock that is behind ours.
    pub(super) ahead: Option<SignedDuration>,
}

impl SenderClock {
    pub(super) fn receive(&mut self, received: &ReceivedFix) {
        let Some(dated) = received.fix.time else { return };
        let lag = received.received_at.duration_since(dated);
        let is_new = |(last, _): &(Timestamp, _)| dated.duration_since(*last).abs() >= SPACING;
        if !received.is_from_memory() && self.samples.last().is_none_or(is_new) {
            self.samples.push((dated, lag));
            self.samples.drain(..self.samples.len().saturating_sub(SAMPLES));
        }
        let lags = || self.samples.iter().map(|(_, lag)| *lag);
        let range = lags().min().zip(lags().max()).filter(|_| self.samples.len() == SAMPLES);
        self.ahead = match (self.ahead, range) {
            _ if lag < -CLOCK_SLACK => Some(-lag),
            (_, Some((least, most))) if least > BEHIND && most - least <= CLOCK_SLACK => {
                Some(-least)
            }
            (Some(ahead), Some((least, _))) if ahead.is_positive() && least >= -CLOCK_SLACK => None,
            (Some(ahead), _) if ahead.is_negative() && lag + ahead < -CLOCK_SLACK => None,
            (ahead, _) => ahead,
        };
    }
}

/// "10 min ahead of ours".
pub fn offset_in_words(ahead: SignedDuration) -> String {
    // Rounded, or a clock that is ten minutes off would read "9 min 59 s".
    let step = if ahead.abs() > FRESH { 60.0 } else { 1.0 };
    let seconds = (ahead.abs().as_secs_f64() / step).round() * step;
    let length = words::duration(SignedDuration::from_secs(seconds as i64));
    if ahead.is_negative() {
        tr!("{} behind ours", length)
    } else {
        tr!("{} ahead of ours", length)
    }
}
