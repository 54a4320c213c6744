//! One hand-over, beside the best point that was known at that moment.

use std::sync::Arc;

use jiff::{SignedDuration, Timestamp};

use crate::desk::{Call, ReceivedFix};
use crate::position::{Fix, FixId, LatLon, Shape, Source};

/// A point is clearly better if it is this many times nearer, and by more than a crew can see.
const CLEARLY_NEARER: (f64, f64) = (1.5, 25.0);
/// A hand-over is recorded a second after its key, and a fix may come in between.
const TO_NOTICE: SignedDuration = SignedDuration::from_secs(2);

#[derive(Debug, Clone)]
pub struct HandOver {
    /// Seconds into the call.
    pub after: f64,
    pub fix: Option<FixId>,
    /// Where the caller then was.
    pub truth: LatLon,
    pub passed: Option<Point>,
    /// The nearest to the truth of what the trainee had, or could have had by asking the caller.
    pub best: Option<Point>,
    /// It was marked as old, or as last known.
    pub is_stale: bool,
    /// When the network was last asked, or last told of its own accord.
    pub last_asked: Option<Timestamp>,
    /// The caller was on the line, and the latest request had not failed.
    pub could_ask_again: bool,
}

#[derive(Debug, Clone)]
pub struct Point {
    pub fix: Arc<Fix>,
    pub error_m: f64,
}

impl Point {
    pub fn of(received: &ReceivedFix, truth: LatLon) -> Self {
        Self { fix: Arc::clone(&received.fix), error_m: received.point.distance_to(truth) }
    }

    pub fn is_clearly_nearer_than(&self, other: &Self) -> bool {
        let (times, metres) = CLEARLY_NEARER;
        times * self.error_m < other.error_m && self.error_m + metres < other.error_m
    }
}

impl HandOver {
    /// Of the fixes, only the best and its rival count as known. That an older one happened to lie
    /// nearer is hindsight. `best` is the one on the screen, where that was not `fix`.
    pub fn of(call: &Call, [fix, best]: [Option<FixId>; 2], at: Timestamp, truth: LatLon) -> Self {
        let [received, best] = [fix, best].map(|id| call.fix(id?));
        let had_come = |it: &&ReceivedFix| at.duration_since(it.received_at) >= TO_NOTICE;
        // A run from the first release has no record of the best.
        let unrecorded = call.best().filter(|_| call.is_weighed_anew());
        let others = [unrecorded, call.rival()].into_iter().flatten().filter(had_come);
        let known = received.into_iter().chain(best).chain(others);
        Self {
            after: at.duration_since(call.arrived).as_secs_f64(),
            fix,
            truth,
            passed: received.map(|it| Point::of(it, truth)),
            best: known
                .map(|it| Point::of(it, truth))
                .min_by(|a, b| a.error_m.total_cmp(&b.error_m)),
            is_stale: received.is_some_and(|it| it.is_from_memory() || call.is_stale(it, at)),
            last_asked: call.attempts.last().map(|attempt| attempt.asked),
            could_ask_again: !call.is_released() && call.failure().is_none(),
        }
    }

    pub fn count_in_callers_place(&mut self, at: LatLon) {
        let fix = Arc::new(Fix { source: Source::Caller, ..Shape::Point { at }.into() });
        let place = Point { fix, error_m: at.distance_to(self.truth) };
        if self.best.as_ref().is_none_or(|best| place.is_clearly_nearer_than(best)) {
            self.best = Some(place);
        }
    }

    /// The best point, if it was clearly better than what was passed on.
    pub fn better(&self) -> Option<&Point> {
        self.best
            .as_ref()
            .filter(|best| self.passed.as_ref().is_none_or(|it| best.is_clearly_nearer_than(it)))
    }

    pub fn is_beyond(&self, limit_m: u32) -> bool {
        self.passed.as_ref().is_some_and(|passed| passed.error_m > f64::from(limit_m))
    }
}
