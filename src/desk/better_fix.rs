//! What has been handed over, and when a later fix is so much better that an operator must be told
//! (safety rule 5).

use jiff::{SignedDuration, Timestamp};

use super::{Call, Event, ReceivedFix};
use crate::position::headline::PassedOver;
use crate::position::words;
use crate::text::tr;

/// A fix this many times smaller is news wherever it lies.
const MUCH_SMALLER: f64 = 3.0;
/// One this many times smaller is trusted to rule out a point that its own kind would not.
const SMALLER: f64 = 1.5;
/// A crew sees this far, so a smaller gain is no news.
const IN_SIGHT_M: f64 = 25.0;
/// A caller who was on the move has arrived after this long in one place.
const ARRIVED: SignedDuration = SignedDuration::from_mins(1);

/// A phone that rings again within this time is taken to be about the same emergency.
pub(super) const SAME_EMERGENCY: SignedDuration = SignedDuration::from_mins(15);

impl Call {
    /// When the alert was raised, while nobody has seen it.
    pub fn unseen_better_fix(&self) -> Option<Timestamp> {
        self.handed_over.as_ref()?.alert.filter(|alert| !alert.is_seen).map(|alert| alert.at)
    }

    /// The fix that was handed over.
    pub fn handed_fix(&self) -> Option<&ReceivedFix> {
        self.fix(self.handed_over.as_ref()?.fix?)
    }

    /// "±12 m, 340 m NE of the point handed over", from an alert until the next hand-over.
    pub fn better_fix_in_words(&self) -> Option<String> {
        let best = self.handed_over.as_ref()?.alert.and(self.best())?;
        let accuracy = words::accuracy(best.reach_m);
        Some(match self.handed_fix() {
            Some(handed) if handed.point == best.point => {
                tr!("{}, at the point handed over after all", accuracy)
            }
            Some(handed) => tr!("{}, {} of the point handed over", accuracy, handed.way_to(best)),
            None => tr!("{}, and none was handed over", accuracy),
        })
    }

    /// The alert that the best fix now calls for.
    pub(super) fn better_fix(&self) -> Option<Event> {
        let (handed, best) = (self.handed_over.as_ref()?, self.best()?);
        let (passed_on, told) = (self.handed_fix(), handed.told.and_then(|id| self.fix(id)));
        let mut known = passed_on.into_iter().chain(told).filter(|it| !it.is_stated());
        let is_much_smaller = known.all(|it| best.is_much_smaller_than(it));
        let is_elsewhere = told.is_some_and(|told| told.spread().is_elsewhere(best.spread()));
        let overturns = told.is_some_and(|told| {
            (is_elsewhere || told.spread().sigma_m >= SMALLER * best.spread().sigma_m)
                && (best.rules_out(told)
                    || passed_on.is_some_and(|it| best.rules_out(it) && !told.rules_out(it)))
        });
        if !is_much_smaller && !overturns {
            return None;
        }
        // Once the call is over, nothing is repeated, and every fix may be the last.
        let may_be_moving =
            self.hung_up.is_none() && self.closed.is_none() && !self.has_stayed_at(best);
        (is_much_smaller || !(handed.is_on_the_move && may_be_moving)).then(|| Event::BetterFix {
            call: self.id,
            fix: best.id,
            distance_m: passed_on.map(|it| it.point.distance_to(best.point).round()),
            is_on_the_move: may_be_moving && (is_elsewhere || self.motion().is_some()),
        })
    }

    /// What the same phone's last call handed over, and this call's best fix, while that is much
    /// better and has not been handed over itself.
    pub fn betters_hand_over_of<'a>(
        &'a self,
        earlier: &'a Self,
    ) -> Option<(&'a ReceivedFix, &'a ReceivedFix)> {
        let (handed, best) = (earlier.handed_fix()?, self.best()?);
        let is_recent =
            self.began.duration_since(earlier.handed_over.as_ref()?.at) <= SAME_EMERGENCY;
        let is_better =
            best.is_much_smaller_than(handed) || best.spread().is_elsewhere(handed.spread());
        (self.handed_over.is_none() && is_recent && is_better).then_some((handed, best))
    }

    fn has_stayed_at(&self, place: &ReceivedFix) -> bool {
        let counts = |it: &&ReceivedFix| {
            it.id.attempt().is_some()
                && !it.is_from_memory()
                && self.passed_over(it) != Some(PassedOver::Stray)
        };
        let latest = self.fixes.iter().rev().filter(counts);
        let mut there =
            latest.take_while(|it| !it.spread().is_elsewhere(place.spread())).map(|it| it.time);
        there.next().zip(there.last()).is_some_and(|(until, since)| {
            until.duration_since(since) >= ARRIVED
                && self.motion().is_none_or(|(_, seen)| seen.time <= since)
        })
    }
}

impl ReceivedFix {
    pub(super) fn is_much_smaller_than(&self, other: &Self) -> bool {
        other.spread().sigma_m >= MUCH_SMALLER * self.spread().sigma_m
            && other.reach_m.is_none_or(|reach| reach > IN_SIGHT_M)
    }

    fn rules_out(&self, other: &Self) -> bool {
        self.spread().rules_out(other.point)
            && self.spread().distance_to(other.spread()) > IN_SIGHT_M
    }
}
