//! When a crossing of arcs becomes one of a call's fixes.

use jiff::SignedDuration;

use super::{Call, Event, ReceivedFix};
use crate::position::headline::Crossing;
use crate::position::{Fix, Source};

/// A crossing that has changed by less than this share of its reach is not offered again, until
/// its arcs are this much newer.
const SLIGHT: f64 = 0.1;
const REDONE_AFTER: SignedDuration = SignedDuration::from_mins(1);

impl Call {
    /// A new crossing, if the arcs give one that is news.
    pub(super) fn cross(&self) -> Option<Event> {
        // Weighing is the costly part, and most calls have no arcs to cross.
        self.fixes.iter().flat_map(|it| it.fix.shape.masts()).nth(1)?;
        let Crossing { fix, arcs, as_of } = self.weighing().crossing()?;
        let (time, point, reach_m) =
            (self.fix(as_of)?.time, fix.shape.point(), fix.shape.reach_m()?);
        let says_the_same = |last: &ReceivedFix| {
            let change_m =
                last.point.distance_to(point) + (last.reach_m.unwrap_or_default() - reach_m).abs();
            change_m < SLIGHT * reach_m && time.duration_since(last.time) < REDONE_AFTER
        };
        let is_news =
            !self.fixes_from(Source::Crossing).max_by_key(|it| it.id).is_some_and(says_the_same);
        is_news.then(|| Event::Crossed {
            call: self.id,
            fix: Fix { time: Some(time), ..fix }.into(),
            arcs,
        })
    }

    /// The fixes that a crossing came from.
    pub fn arcs_of<'a>(
        &'a self,
        crossing: &'a ReceivedFix,
    ) -> impl Iterator<Item = &'a ReceivedFix> {
        crossing.arcs.iter().filter_map(|id| self.fix(*id))
    }
}
