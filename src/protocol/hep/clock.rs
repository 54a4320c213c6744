//! Tells a mirror that replays its queue from one whose clock is wrong.
//!
//! A wrong clock gives every message the same lag. A queue gives lags that are longer than the
//! mirror's usual one, and that shrink as it empties.

use jiff::{SignedDuration, Timestamp};

use crate::call::Dating;

/// A lag that is this near to none, or to the usual one, is not worth a word.
const SLIGHT: SignedDuration = SignedDuration::from_mins(1);
/// A call that is less late than this may well be up still.
const OLD: SignedDuration = SignedDuration::from_mins(5);
/// Lags this alike are the same, since some mirrors date to the second.
const SAME: SignedDuration = SignedDuration::from_millis(1_500);
/// A lag that stays the same for this long is the clock's.
const STEADY: SignedDuration = SignedDuration::from_secs(4);
/// A queue may be emptying for this long after a more timely message.
const LATELY: SignedDuration = SignedDuration::from_mins(10);
/// Several probes may send under one name, each with its own clock.
const MAX_LAGS: usize = 8;

/// Messages with the same lag.
#[derive(Debug, Clone, Copy)]
struct Run {
    lag: SignedDuration,
    first: Timestamp,
    latest: Timestamp,
}

impl Run {
    fn is_steady(&self) -> bool {
        self.lag.is_zero() || self.latest.duration_since(self.first) >= STEADY
    }

    /// One message alone may be dated by a glitch.
    fn shows_to_be_old(&self, lag: SignedDuration) -> bool {
        (self.lag.is_zero() || self.latest > self.first) && lag > OLD && lag - self.lag > OLD
    }
}

#[derive(Debug, Default)]
pub struct MirrorClock(Vec<Run>);

impl MirrorClock {
    /// `lag` is from the message's own date until `now`.
    pub fn hear(&mut self, lag: SignedDuration, now: Timestamp) {
        let lag = if lag.abs() <= SLIGHT { SignedDuration::ZERO } else { lag };
        if let Some(run) = self.0.iter_mut().find(|run| (run.lag - lag).abs() <= SAME) {
            run.latest = now;
            return;
        }
        if self.0.len() >= MAX_LAGS {
            self.0.sort_by_key(|run| (run.is_steady(), run.latest));
            self.0.remove(0);
        }
        self.0.push(Run { lag, first: now, latest: now });
    }

    /// What a call with this lag is, by what has been heard so far.
    pub fn judge(&self, lag: SignedDuration) -> Dating {
        let steady = self.0.iter().find(|run| run.is_steady() && (lag - run.lag).abs() <= SLIGHT);
        let fresher =
            self.0.iter().filter(|run| run.shows_to_be_old(lag)).max_by_key(|run| run.latest);
        match (steady, fresher) {
            _ if lag.abs() <= SLIGHT => Dating::Live,
            (Some(steady), Some(fresher))
                if steady.latest.duration_since(fresher.latest) < LATELY =>
            {
                Dating::Doubtful { lag }
            }
            (Some(_), _) => Dating::Live,
            (None, Some(fresher)) => Dating::Replayed { lag: lag - fresher.lag },
            (None, None) => Dating::Doubtful { lag },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const DAY: i64 = 86_400;

    /// Each message is when it comes and its lag, in seconds. Gives a letter for each verdict.
    fn verdicts(messages: &[(i64, i64)]) -> String {
        let mut clock = MirrorClock::default();
        let verdict = |&(now, lag): &(i64, i64)| {
            let lag = SignedDuration::from_secs(lag);
            clock.hear(lag, Timestamp::from_second(now).unwrap());
            match clock.judge(lag) {
                Dating::Live => 'L',
                Dating::Doubtful { .. } => 'D',
                Dating::Replayed { .. } => 'R',
            }
        };
        messages.iter().map(verdict).collect()
    }

    #[test]
    fn rule_13_a_queue_is_old_beside_what_came_in_time() {
        assert_eq!(verdicts(&[(0, 0), (1, DAY), (1, DAY), (2, 900), (2, 120), (3, 1)]), "LRRRDL");
        let long_queue: Vec<_> =
            (0..100).map(|n| (n, if n == 0 { 0 } else { DAY - 60 * n })).collect();
        assert_eq!(verdicts(&long_queue), format!("L{}", "R".repeat(99)));
    }

    #[test]
    fn a_clock_that_is_steadily_off_never_stops_positioning() {
        for off in [DAY, 3_600, -7_200] {
            let messages = [(0, off), (1, off + 1), (9, off), (900, off + 3), (901, off + 2 * DAY)];
            assert_eq!(verdicts(&messages), "DDLLR", "{off}");
        }
    }

    #[test]
    fn a_clock_that_is_set_back_is_doubted_for_a_while_once_it_has_kept_pace() {
        assert_eq!(verdicts(&[(0, 0), (60, 3_600), (65, 3_600), (700, 3_600), (800, 0)]), "LRDLL");
    }

    #[test]
    fn a_second_probe_with_a_wrong_clock_is_positioned_beside_a_right_one() {
        assert_eq!(
            verdicts(&[(0, 0), (1, 3_600), (9, 0), (10, 3_600), (19, 0), (20, 3_600)]),
            "LRLDLD"
        );
    }

    #[test]
    fn one_message_from_the_future_makes_no_other_old() {
        assert_eq!(verdicts(&[(0, -DAY), (1, 3_600), (9, 3_600)]), "DDL");
    }
}
