//! Notices that this process has stood still, so that what it then reads may be old.

use std::time::{Duration, Instant};

/// A longer gap between two looks is a stall.
const LONGEST_GAP: Duration = Duration::from_secs(1);
/// What queued up during a stall has been read this long after it.
const CATCHING_UP: Duration = Duration::from_secs(2);

pub struct StallWatch {
    last_look: Instant,
    /// From when to when.
    latest: Option<(Instant, Instant)>,
}

impl StallWatch {
    pub fn new(now: Instant) -> Self {
        Self { last_look: now, latest: None }
    }

    /// How long a message that is read now may have waited. Call it several times a second.
    pub fn look(&mut self, now: Instant) -> Duration {
        let before = std::mem::replace(&mut self.last_look, now);
        self.latest.take_if(|(_, end)| before - *end > CATCHING_UP);
        if now - before > LONGEST_GAP {
            self.latest = Some((self.latest.map_or(before, |(start, _)| start), now));
        }
        self.latest.map_or(Duration::ZERO, |(start, _)| now - start)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_read_just_after_a_stall_may_be_as_old_as_the_stall() {
        let start = Instant::now();
        let mut watch = StallWatch::new(start);
        let waits = [1, 31, 32, 33, 34, 35].map(|s| watch.look(start + Duration::from_secs(s)));
        assert_eq!(waits.map(|wait| wait.as_secs()), [0, 30, 31, 32, 33, 0]);
    }
}
