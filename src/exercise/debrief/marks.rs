//! Measures one trainee's work on one call, and names the mistakes.

use super::{Run, Trainee, Truth};
use crate::desk::{Act, Call, CallId, Event, ReceivedFix, Record};
use crate::exercise::colleague;
use crate::position::{LatLon, words};
use crate::text::{t, tr};

/// A hang-up that is not seen within this many seconds has been missed.
const HANG_UP_SEEN: f64 = 30.0;
/// A caller who has gone this far from where a fix was measured needed another.
const MOVED_M: f64 = 500.0;

/// Times are seconds from the start of the call.
#[derive(Debug)]
pub struct Marks<'a> {
    /// The caller's place in the scenario, from 1.
    pub number: usize,
    pub truth: &'a Truth,
    pub trainee: &'a Trainee,
    pub call: Call,
    pub taken: Option<f64>,
    pub positioned: Option<f64>,
    /// The first hand-over.
    pub handed_over: Option<f64>,
    /// The fix in the last hand-over, and where the caller then was.
    pub passed_on: Option<(ReceivedFix, LatLon)>,
    pub mistakes: Vec<Mistake>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Mistake {
    NotTaken,
    SlowToTake,
    NoHandOver,
    SlowToHandOver,
    HandedNothing,
    HandedStale,
    DidNotRepeat,
    TooFar,
    MissedHangUp,
}

impl Mistake {
    pub fn words(self) -> &'static str {
        match self {
            Self::NotTaken => t("never took the call"),
            Self::SlowToTake => t("was slow to take the call"),
            Self::NoHandOver => t("made no hand-over"),
            Self::SlowToHandOver => t("was slow to hand over"),
            Self::HandedNothing => t("handed over before there was a fix"),
            Self::HandedStale => t("handed over a stale fix"),
            Self::DidNotRepeat => t("did not repeat for a moving caller"),
            Self::TooFar => t("handed over a point too far from the caller"),
            Self::MissedHangUp => t("missed a hang-up"),
        }
    }
}

impl Marks<'_> {
    pub fn error_m(&self) -> Option<f64> {
        self.passed_on.as_ref().map(|(received, truth)| received.point.distance_to(*truth))
    }

    /// "23 m, inside the area".
    pub fn error_in_words(&self) -> Option<String> {
        let (received, truth) = self.passed_on.as_ref()?;
        let distance = words::distance(self.error_m()?);
        Some(if received.is_stated() {
            format!("{distance}, {}", received.fix.source.in_words())
        } else if received.fix.shape.contains(*truth) {
            tr!("{}, inside the area", distance)
        } else {
            tr!("{}, outside the area", distance)
        })
    }
}

impl Run {
    /// For each call that the trainee had.
    pub fn marks<'a>(&'a self, trainee: &'a Trainee) -> Vec<Marks<'a>> {
        let mut marks: Vec<_> = trainee
            .calls
            .iter()
            .filter_map(|(index, id)| self.judge(trainee, *index, *id))
            .collect();
        marks.sort_by(|a, b| a.truth.at.total_cmp(&b.truth.at));
        marks
    }

    fn judge<'a>(&'a self, trainee: &'a Trainee, index: usize, id: CallId) -> Option<Marks<'a>> {
        let records: Vec<&Record> =
            trainee.records.iter().filter(|record| record.event.call() == Some(id)).collect();
        let (truth, call) = (self.truths.get(index)?, Call::begun_by(records.first()?)?);
        let (arrived, place) =
            (call.arrived, |time| truth.route.after(self.seconds(time) - truth.at));
        let mut marks = Marks {
            number: index + 1,
            truth,
            trainee,
            call,
            taken: None,
            positioned: None,
            handed_over: None,
            passed_on: None,
            mistakes: Vec::new(),
        };
        let (mut was_stale, mut hang_up_seen) = (false, None);
        for record in records {
            marks.call.apply(record);
            let since = record.at.duration_since(arrived).as_secs_f64();
            marks.positioned = marks.positioned.or(marks.call.headline().map(|_| since));
            let Event::Acted { act, .. } = &record.event else { continue };
            if record.by == colleague::actor() {
                continue;
            }
            marks.taken.get_or_insert(since);
            if marks.call.hung_up.is_some()
                && matches!(act, Act::Take | Act::SeeHangUp | Act::MarkHungUp | Act::Close)
            {
                hang_up_seen.get_or_insert(self.seconds(record.at));
            }
            hang_up_seen.take_if(|_| *act == Act::UndoHungUp);
            if let Act::HandOver { fix, .. } = act {
                marks.handed_over.get_or_insert(since);
                let received = fix.and_then(|id| marks.call.fix(id));
                was_stale = received
                    .is_some_and(|it| it.is_from_memory() || marks.call.is_stale(it, record.at));
                marks.passed_on = received.map(|it| (it.clone(), place(record.at)));
            }
        }

        let (expect, call) = (truth.expect, &marks.call);
        // What there was no time for is no mistake.
        let had = self.length - self.seconds(arrived);
        let is_late = |done: Option<f64>, limit: u32| done.unwrap_or(had) > f64::from(limit);
        let hung_up = call
            .hung_up
            .filter(|at| call.closed.is_none_or(|closed| *at <= closed))
            .map(|at| self.seconds(at));
        let wants_hand_over = expect.hand_over && marks.taken.is_some();
        let has_moved_on =
            |received: &ReceivedFix, now: LatLon| place(received.time).distance_to(now) > MOVED_M;
        let last_place = truth.route.after(truth.lasts.min(self.length - truth.at));
        let was_left_behind =
            marks.passed_on.as_ref().is_some_and(|(received, then)| has_moved_on(received, *then));
        let checks = [
            (Mistake::NotTaken, marks.taken.is_none() && is_late(None, expect.take_within)),
            (
                Mistake::SlowToTake,
                marks.taken.is_some() && is_late(marks.taken, expect.take_within),
            ),
            (
                Mistake::NoHandOver,
                wants_hand_over
                    && marks.handed_over.is_none()
                    && (call.closed.is_some() || had > truth.lasts),
            ),
            (
                Mistake::SlowToHandOver,
                marks.handed_over.is_some()
                    && expect
                        .hand_over_within
                        .is_some_and(|limit| is_late(marks.handed_over, limit)),
            ),
            (
                Mistake::HandedNothing,
                wants_hand_over
                    && marks.handed_over.is_some()
                    && marks.passed_on.is_none()
                    && (marks.positioned.is_some() || call.attempts.is_empty()),
            ),
            (Mistake::HandedStale, was_stale),
            (
                Mistake::DidNotRepeat,
                was_left_behind
                    || matches!(&call.fixes[..], [only] if has_moved_on(only, last_place)),
            ),
            (
                Mistake::TooFar,
                marks
                    .error_m()
                    .zip(expect.within_m)
                    .is_some_and(|(error, limit)| error > f64::from(limit)),
            ),
            (
                Mistake::MissedHangUp,
                hung_up.is_some_and(|at| hang_up_seen.unwrap_or(self.length) - at > HANG_UP_SEEN),
            ),
        ];
        marks.mistakes = checks
            .into_iter()
            .filter(|(_, is_made)| *is_made)
            .map(|(mistake, _)| mistake)
            .collect();
        Some(marks)
    }
}
