//! When each mistake is made, by what could be known and done at that moment.

use super::Mistake::{self, *};
use super::hand_over::HandOver;
use super::run::End;
use super::work::{ASKING, Alert, Work};

/// A hang-up or an alert that is left for this many seconds has been missed.
const SEEN_WITHIN: f64 = 30.0;
/// Nobody is blamed for making no hand-over in fewer seconds than this.
const TIME_FOR_HAND_OVER: f64 = 30.0;
/// A caller who has gone this far needed a new fix. A point this far off is wrong, unless the
/// scenario has a limit of its own.
const FAR_M: u32 = 500;

/// What came of one check.
#[derive(Clone, Copy, PartialEq)]
pub enum Blame {
    None,
    Excused,
    Own,
}

fn blame(has_happened: bool, is_excused: bool) -> Blame {
    match (has_happened, is_excused) {
        (false, _) => Blame::None,
        (true, true) => Blame::Excused,
        (true, false) => Blame::Own,
    }
}

fn own(has_happened: bool) -> Blame {
    blame(has_happened, false)
}

impl Work<'_> {
    /// What there was no time for is no mistake.
    pub fn checks(&self, was_cut_off: bool) -> [(Mistake, Blame); 13] {
        let (expect, closed) = (self.truth.expect, self.closed());
        let is_late_to_take = self.taken.unwrap_or(self.time_had()) > f64::from(expect.take_within);
        let is_wrong =
            |it: &HandOver| it.is_beyond(expect.within_m.unwrap_or(FAR_M)) && it.better().is_some();
        let last = self.hand_overs.last();
        let is_empty =
            |it: &HandOver| it.passed.is_none() && (it.last_asked.is_none() || it.best.is_some());
        // An old fix may be all that there is at first. It must not be left at that.
        let is_stale = last.is_some_and(|it| it.is_stale);
        let had_no_fresher = last.is_some_and(|it| !self.could_renew(it) && it.better().is_none());
        [
            (NotTaken, own(self.taken.is_none() && closed.is_none() && is_late_to_take)),
            (SlowToTake, own(self.taken.is_some() && is_late_to_take)),
            (ClosedAtOnce, own(self.has_closed_at_once())),
            (DidNotAsk, own(self.has_not_asked())),
            (NoHandOver, self.no_hand_over()),
            (SlowToHandOver, self.slow_hand_over()),
            (HandedNothing, own(expect.hand_over && last.is_some_and(is_empty))),
            (HandedStale, blame(is_stale, had_no_fresher)),
            (DidNotRepeat, self.left_behind()),
            (WrongAtFirst, own(self.hand_overs.iter().rev().skip(1).any(is_wrong))),
            (
                TooFar,
                if last.is_some_and(is_wrong) {
                    Blame::Own
                } else {
                    self.settled_too_soon(was_cut_off)
                },
            ),
            (MissedBetterFix, own(self.missed_alert().is_some())),
            (MissedHangUp, own(self.has_missed_the_hang_up())),
        ]
    }

    fn has_closed_at_once(&self) -> bool {
        let Some(closed) = self.closed() else { return false };
        let is_unheard =
            self.passed_on().is_none() || self.truth.has_answers && self.told.is_empty();
        is_unheard
            && self.taken.is_none_or(|taken| self.is_closed_on_line() && closed - taken < ASKING)
    }

    fn is_closed_on_line(&self) -> bool {
        self.closed().is_some_and(|closed| self.released().is_none_or(|it| closed < it))
    }

    /// In a class the questions may be spoken, so nothing tells whether they were put.
    fn has_not_asked(&self) -> bool {
        let is_due =
            self.truth.has_answers && self.truth.expect.hand_over && self.run.end != End::ByTrainer;
        let had_time = self
            .taken
            .is_some_and(|taken| taken + ASKING <= self.truth.lasts.min(self.time_to_act()));
        is_due && had_time && !self.hand_overs.is_empty() && self.told.is_empty()
    }

    fn no_hand_over(&self) -> Blame {
        let limit = self.truth.expect.hand_over_within.map_or(f64::INFINITY, f64::from);
        let had_time = self.time_to_act() > self.truth.lasts.min(limit).max(TIME_FOR_HAND_OVER);
        let is_due = self.closed().is_some() || self.taken.is_some() && had_time;
        let had_nothing = self.positioned.is_none() && self.callers_place().is_none();
        let is_held_up = self.injected_trouble(self.time_had()) > 0.0
            && (had_nothing || self.closed().is_none() && self.time_to_act() < self.truth.lasts);
        blame(self.truth.expect.hand_over && self.hand_overs.is_empty() && is_due, is_held_up)
    }

    fn slow_hand_over(&self) -> Blame {
        let Some((first, limit)) = self.hand_overs.first().zip(self.truth.expect.hand_over_within)
        else {
            return Blame::None;
        };
        let late = first.after - f64::from(limit);
        blame(late > 0.0, late <= self.injected_trouble(first.after))
    }

    /// The caller had moved on since the network was last asked: at the last hand-over, or at the
    /// end, with repeating off or the call closed.
    fn left_behind(&self) -> Blame {
        let has_moved = |asked, to| self.place_at(asked).distance_to(to) > f64::from(FAR_M);
        // Closing the last call ends a lone exercise, and the caller goes on all the same.
        let end = if self.is_closed_on_line() { self.truth.lasts } else { self.end() };
        let at_hand_over = self.hand_overs.last().filter(|it| {
            let then = self.truth.route.after(it.after.min(end));
            it.passed.is_some() && it.last_asked.is_some_and(|asked| has_moved(asked, then))
        });
        let is_repeating = self.run.site.is_repeating(&self.call) && !self.is_closed_on_line();
        let is_followed = is_repeating || self.positioned.is_none();
        match (at_hand_over, self.call.attempts.last()) {
            (Some(handed), _) => blame(true, self.is_troubled(handed.after)),
            (None, Some(last)) if !is_followed => {
                blame(has_moved(last.asked, self.truth.route.after(end)), self.is_troubled(end))
            }
            _ => Blame::None,
        }
    }

    /// Nothing better was known, but only because the trainee stopped asking, or closed the call.
    fn settled_too_soon(&self, was_cut_off: bool) -> Blame {
        let Some((last, limit)) = self.hand_overs.last().zip(self.truth.expect.within_m) else {
            return Blame::None;
        };
        let is_closed_on_line = self.is_closed_on_line();
        let is_left_at_that = !self.run.site.is_repeating(&self.call)
            && self.time_to_act() > last.after + SEEN_WITHIN;
        let requests = self.call.attempts.iter().filter(|it| it.question.is_some()).count();
        let awaits_handset =
            self.truth.has_handset && !self.call.fixes.iter().any(|it| it.fix.source.is_handset());
        let has_stopped = requests < self.truth.requests_for_best
            && (is_closed_on_line || is_left_at_that)
            || awaits_handset && is_closed_on_line;
        blame(last.is_beyond(limit) && has_stopped, was_cut_off || self.is_troubled(last.after))
    }

    /// An alert must be seen, and one that was right must be passed on.
    pub fn missed_alert(&self) -> Option<&Alert> {
        let is_too_late =
            |from: f64, done: Option<f64>| done.unwrap_or(self.time_to_act()) - from > SEEN_WITHIN;
        let last_hand_over = self.hand_overs.last().map_or(0.0, |it| it.after);
        self.alerts.iter().rfind(|alert| {
            let is_given_up = self.closed().is_some() || is_too_late(alert.after, None);
            is_too_late(alert.after, alert.seen)
                || alert.is_true && last_hand_over < alert.after && is_given_up
        })
    }

    fn has_missed_the_hang_up(&self) -> bool {
        let hung_up =
            self.call.hung_up.filter(|at| self.call.closed.is_none_or(|closed| *at <= closed));
        hung_up.is_some_and(|at| {
            self.hang_up_seen.unwrap_or(self.time_had()) - self.after(at) > SEEN_WITHIN
        })
    }

    /// A trainee who has ended a finished exercise could have taken any time.
    fn time_to_act(&self) -> f64 {
        if self.run.end == End::Finished { f64::INFINITY } else { self.time_had() }
    }

    fn could_renew(&self, handed: &HandOver) -> bool {
        handed.could_ask_again && !self.is_troubled(handed.after)
    }

    fn is_troubled(&self, after: f64) -> bool {
        let then = self.run.seconds(self.call.arrived) + after;
        self.run.troubled(self.truth, [then - 1.0, then], |_| true) > 0.0
    }

    /// The seconds of it, up to so far into the call.
    fn injected_trouble(&self, after: f64) -> f64 {
        let start = self.run.seconds(self.call.arrived);
        self.run.troubled(self.truth, [start, start + after], |outage| outage.is_injected)
    }
}
