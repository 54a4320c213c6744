//! The time: the real one, or that of an exercise or a replay, which can stand still or hurry.

use std::time::{Duration, Instant};

use jiff::Timestamp;

#[derive(Debug, Clone, Copy, Default)]
pub enum Clock {
    #[default]
    Real,
    /// It showed `time` at `since`. A speed of 0 is a pause.
    Driven { time: Timestamp, since: Instant, speed: u32 },
}

impl Clock {
    pub fn driven(time: Timestamp, speed: u32) -> Self {
        Self::Driven { time, since: Instant::now(), speed }
    }

    pub fn now(self) -> Timestamp {
        match self {
            Self::Real => Timestamp::now(),
            Self::Driven { time, since, speed } => {
                time.saturating_add(since.elapsed().saturating_mul(speed)).unwrap_or(time)
            }
        }
    }

    pub fn speed(self) -> u32 {
        if let Self::Driven { speed, .. } = self { speed } else { 1 }
    }

    /// How long to sleep until it shows `time`, but no longer than `most`: any clock can be set.
    pub fn until(self, time: Timestamp, most: Duration) -> Duration {
        let Ok(left) = Duration::try_from(self.now().duration_until(time)) else {
            return Duration::ZERO;
        };
        left.checked_div(self.speed()).map_or(most, |left| left.min(most))
    }
}
