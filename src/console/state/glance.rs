//! What has changed on the screen too lately to have been seen (safety rule 7).

use jiff::{SignedDuration, Timestamp};

/// A key or a click that comes sooner after a change was aimed at what was there before.
const GLANCE: SignedDuration = SignedDuration::from_millis(500);
/// A key that seems not to have worked is pressed again within this time.
const SECOND_TRY: SignedDuration = SignedDuration::from_secs(2);

/// When something last changed by itself, by the real clock.
#[derive(Debug, Clone, Copy, Default)]
pub struct Changed(Option<Timestamp>);

impl Changed {
    pub fn at(now: Timestamp) -> Self {
        Self(Some(now))
    }

    pub fn is_unseen(self, now: Timestamp) -> bool {
        self.is_within(GLANCE, now)
    }

    pub fn may_be_unseen(self, now: Timestamp) -> bool {
        self.is_within(SECOND_TRY, now)
    }

    fn is_within(self, time: SignedDuration, now: Timestamp) -> bool {
        self.0.is_some_and(|at| now.duration_since(at).abs() < time)
    }
}
