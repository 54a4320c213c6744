//! What has been handed over, and when a later fix is so much better that an operator must be told
//! (safety rule 5).

use jiff::{SignedDuration, Timestamp};

use super::{Call, Event, Sighting};
use crate::position::headline::PassedOver;
use crate::position::{FixId, words};
use crate::text::tr;

/// A fix this many times smaller is news wherever it lies.
pub(super) const MUCH_SMALLER: f64 = 3.0;
/// One this many times smaller is trusted to rule out a point that its own kind would not.
const SMALLER: f64 = 1.5;
/// A crew sees this far, so a smaller gain is no news.
const IN_SIGHT_M: f64 = 25.0;
/// A caller who was on the move has arrived after this long in one place.
const ARRIVED: SignedDuration = SignedDuration::from_mins(1);

/// The latest hand-over.
#[derive(Debug, Clone)]
pub struct HandedOver {
    pub at: Timestamp,
    pub desk: Option<String>,
    /// The fix that it led with.
    pub fix: Option<FixId>,
    /// The best fix that the operator knows of: then, or by an alert since.
    pub(super) told: Option<FixId>,
    /// The latest alert was for a move. It is not rung again until the move has ended.
    pub(super) is_on_the_move: bool,
    /// The latest alert since.
    pub alert: Option<Alert>,
}

#[derive(Debug, Clone, Copy)]
pub struct Alert {
    pub at: Timestamp,
    pub is_seen: bool,
}

impl Call {
    /// When the alert was raised, while nobody has seen it.
    pub fn unseen_better_fix(&self) -> Option<Timestamp> {
        self.handed_over.as_ref()?.alert.filter(|alert| !alert.is_seen).map(|alert| alert.at)
    }

    /// The fix that was handed over.
    pub fn handed_fix(&self) -> Option<&Sighting> {
        self.sighting(self.handed_over.as_ref()?.fix?)
    }

    /// "±12 m, 340 m NE of the point handed over", from an alert until the next hand-over.
    pub fn better_fix_in_words(&self) -> Option<String> {
        let best = self.handed_over.as_ref()?.alert.and(self.best())?;
        let accuracy = words::accuracy(best.reach_m);
        Some(match self.handed_fix() {
            Some(handed) => tr!("{}, {} of the point handed over", accuracy, handed.way_to(best)),
            None => tr!("{}, and none was handed over", accuracy),
        })
    }

    /// The alert that the best fix now calls for. At the hang-up a move counts as ended, since
    /// little more will be learnt.
    pub(super) fn better_fix(&self, is_hanging_up: bool) -> Option<Event> {
        let (handed, best) = (self.handed_over.as_ref()?, self.best()?);
        let (passed_on, told) = (self.handed_fix(), handed.told.and_then(|id| self.sighting(id)));
        let known = || passed_on.into_iter().chain(told);
        let is_much_smaller = known().filter(|it| !it.is_stated()).all(|it| {
            it.spread.sigma_m >= MUCH_SMALLER * best.spread.sigma_m
                && it.reach_m.is_none_or(|reach| reach > IN_SIGHT_M)
        });
        let is_elsewhere = told.is_some_and(|told| told.spread.is_elsewhere(&best.spread));
        let is_smaller =
            told.is_some_and(|told| told.spread.sigma_m >= SMALLER * best.spread.sigma_m);
        let rules_out = (is_elsewhere || is_smaller)
            && known().all(|it| {
                best.spread.rules_out(it.point) && best.spread.distance_to(&it.spread) > IN_SIGHT_M
            });
        if !is_much_smaller && !rules_out {
            return None;
        }
        let may_be_moving = !is_hanging_up && !self.has_stayed_at(best);
        (is_much_smaller || !(handed.is_on_the_move && may_be_moving)).then(|| Event::BetterFix {
            call: self.id,
            fix: best.id,
            distance_m: passed_on.map(|it| it.point.distance_to(best.point).round()),
            is_on_the_move: may_be_moving && (is_elsewhere || self.motion().is_some()),
        })
    }

    fn has_stayed_at(&self, place: &Sighting) -> bool {
        let counts = |it: &&Sighting| {
            it.id.attempt().is_some()
                && !it.is_recalled()
                && self.passed_over(it) != Some(PassedOver::Stray)
        };
        let latest = self.sightings.iter().rev().filter(counts);
        let mut there =
            latest.take_while(|it| !it.spread.is_elsewhere(&place.spread)).map(|it| it.time);
        let stay = there.next().zip(there.last()).map(|(until, since)| until.duration_since(since));
        self.motion().is_none() && stay.is_some_and(|stay| stay >= ARRIVED)
    }
}
