//! What a call is known by.

use std::fmt;
use std::str::FromStr;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

/// The arrival time in milliseconds, or in a hall in microseconds, raised where needed to be unique.
///
/// A counter would start again after a restart, and a feed could then end the wrong call.
#[derive(
    Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub struct CallId(u64);

impl From<u64> for CallId {
    fn from(number: u64) -> Self {
        Self(number)
    }
}

impl CallId {
    /// Ids from here on are drawn at random, by commands that run beside a console.
    pub const ONE_OFF: Self = Self(1 << 52);

    pub fn is_one_off(self) -> bool {
        self >= Self::ONE_OFF
    }

    pub fn number(self) -> u64 {
        self.0
    }

    /// When the call arrived, for one that is recorded `at`. In the first release that was later
    /// if a desk had been cut off.
    pub(super) fn arrival(self, at: Timestamp) -> Timestamp {
        let own = Timestamp::from_millisecond(self.0.cast_signed()).ok();
        own.filter(|own| at.duration_since(*own).as_secs() >= 1).unwrap_or(at)
    }

    /// The next id in a hall, where several servers name calls without asking each other. One that
    /// must be raised is raised by a `random` step, or they would all choose the same.
    pub fn after_in_hall(self, now: Timestamp, random: u16) -> Self {
        let by_clock = now.as_microsecond().unsigned_abs();
        Self(if by_clock > self.0 { by_clock } else { self.0 + 1 + u64::from(random) })
    }

    pub(super) fn after(self, now: Timestamp) -> Self {
        Self(now.as_millisecond().unsigned_abs().max(self.0 + 1))
    }
}

impl fmt::Display for CallId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:x}", self.0)
    }
}

impl FromStr for CallId {
    type Err = std::num::ParseIntError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        u64::from_str_radix(text, 16).map(Self)
    }
}
