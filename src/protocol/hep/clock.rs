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

/// Messages in a row with the same lag.
#[derive(Debug, Clone, Copy)]
struct Run {
    lag: SignedDuration,
    since: Timestamp,
    /// One message alone may be dated by a glitch.
    has_several: bool,
    is_steady: bool,
}

#[derive(Debug, Default)]
pub struct MirrorClock {
    latest: Option<Run>,
    /// The best guess at how a message that has not waited is dated.
    usual: Option<Run>,
}

impl MirrorClock {
    /// `lag` is from the message's own date until `now`.
    pub fn hear(&mut self, lag: SignedDuration, now: Timestamp) {
        let is_timely = lag.abs() <= SLIGHT;
        let run = match self.latest.filter(|run| (run.lag - lag).abs() <= SAME) {
            Some(run) => {
                let is_steady = run.is_steady || now.duration_since(run.since) >= STEADY;
                Run { has_several: true, is_steady, ..run }
            }
            None => Run { lag, since: now, has_several: is_timely, is_steady: is_timely },
        };
        self.latest = Some(run);
        let outranks = |usual: Run| lag < usual.lag - SLIGHT;
        if run.is_steady || run.has_several && self.usual.is_none_or(outranks) {
            self.usual = Some(run);
        }
    }

    /// What a call with this lag is, by what has been heard so far.
    pub fn judge(&self, lag: SignedDuration) -> Dating {
        match self.usual {
            _ if lag.abs() <= SLIGHT => Dating::Live,
            Some(usual) if usual.is_steady && (lag - usual.lag).abs() <= SLIGHT => Dating::Live,
            Some(usual) if lag > OLD && lag - usual.lag > OLD => {
                Dating::Replayed { lag: lag - usual.lag }
            }
            _ => Dating::Doubtful { lag },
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
        assert_eq!(verdicts(&[(0, 0), (1, DAY), (9, 0), (10, DAY), (19, 0), (20, DAY)]), "LRLRLR");
    }

    #[test]
    fn a_clock_that_is_steadily_off_never_stops_positioning() {
        for off in [DAY, 3_600, -7_200] {
            let messages = [(0, off), (1, off + 1), (9, off), (900, off + 3), (901, off + 2 * DAY)];
            assert_eq!(verdicts(&messages), "DDLLR", "{off}");
        }
    }

    #[test]
    fn a_clock_that_is_set_back_is_believed_once_it_has_kept_pace() {
        assert_eq!(verdicts(&[(0, 0), (60, 3_600), (65, 3_600), (300, 3_600), (400, 0)]), "LRLLL");
    }

    #[test]
    fn one_message_from_the_future_makes_no_other_old() {
        assert_eq!(
            verdicts(&[(0, -DAY), (1, 3_600), (9, 3_600), (10, -DAY), (11, 3_600)]),
            "DDLDL"
        );
    }
}
