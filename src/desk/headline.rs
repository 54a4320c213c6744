//! A call's headline: the fix to pass on, and how it stands to the others (safety rule 5).

use jiff::Timestamp;

use super::call::Weighed;
use super::{Call, Event, ReceivedFix};
use crate::position::headline::{Evidence, Headline, PassedOver, Reason, Weighing};
use crate::position::{FixId, Motion, words};
use crate::text::tr;

impl Call {
    /// The fix to pass on: the operator's choice, or else the desk's.
    pub fn headline(&self) -> Option<&ReceivedFix> {
        self.chosen.and_then(|id| self.fix(id)).or_else(|| self.best())
    }

    /// The fix that the desk would pass on, whatever the operator has chosen.
    pub fn best(&self) -> Option<&ReceivedFix> {
        self.fix(self.weighed_best()?.fix)
    }

    /// Why this is the best fix, if it is.
    pub fn reason_for(&self, received: &ReceivedFix) -> Option<Reason> {
        self.weighed_best().filter(|best| best.fix == received.id).map(|best| best.reason)
    }

    /// Why this is not the best fix, unless it is.
    pub fn passed_over(&self, received: &ReceivedFix) -> Option<PassedOver> {
        let best = self.weighed_best()?.fix;
        let others = self.weighed.passed_over.get_or_init(|| self.weighing().passed_over(best));
        others.iter().find(|(id, _)| *id == received.id).map(|(_, why)| *why)
    }

    /// How the caller was last seen to move, and the fix that showed it.
    pub fn motion(&self) -> Option<(Motion, &ReceivedFix)> {
        let motion = self.weighed_best()?.motion?;
        Some((motion, self.fix(motion.fix)?))
    }

    /// "moving NE at about 80 km/h".
    pub fn motion_in_words(&self, now: Timestamp) -> Option<String> {
        let (motion, seen) = self.motion()?;
        Some(if seen.is_old(now) {
            let since = words::duration(now.duration_since(seen.time));
            tr!("was moving {}, {} ago", motion.in_words(), since)
        } else {
            tr!("moving {}", motion.in_words())
        })
    }

    /// A fix that is in real conflict with the best one.
    pub fn rival(&self) -> Option<&ReceivedFix> {
        self.fix(self.weighed_best()?.rival?)
    }

    /// The other party to a real conflict that this fix is in.
    pub fn disagreeing_with(&self, received: &ReceivedFix) -> Option<&ReceivedFix> {
        let (best, rival) = (self.best()?, self.rival()?);
        [(best, rival), (rival, best)].into_iter().find(|it| it.0.id == received.id).map(|it| it.1)
    }

    /// The handset's word beside the network's, or the other way round, while it still counts.
    /// Beside the caller's word it is the best fix.
    pub fn counterpart(&self, received: &ReceivedFix) -> Option<&ReceivedFix> {
        if received.is_stated() {
            return self.best();
        }
        let is_other_side = |it: &&ReceivedFix| {
            !it.is_stated() && it.fix.source.is_handset() != received.fix.source.is_handset()
        };
        let counts = |it: &&ReceivedFix| {
            use PassedOver::{Coarser, Older, Same};
            matches!(self.passed_over(it), Some(Coarser | Older | Same))
        };
        let leading = self.best().into_iter().chain(self.rival()).find(is_other_side);
        leading.or_else(|| self.fixes.iter().rfind(is_other_side).filter(counts))
    }

    /// Those that are given beside a fix: one that disagrees with it, and its counterpart.
    pub fn fixes_beside(&self, received: &ReceivedFix) -> impl Iterator<Item = &ReceivedFix> {
        let rival = self.disagreeing_with(received);
        let is_another = |it: &&ReceivedFix| rival.is_none_or(|rival| rival.id != it.id);
        rival.into_iter().chain(self.counterpart(received).filter(is_another))
    }

    /// Whether the best fix is worked out by today's rule, for want of a record of what was shown.
    pub fn is_weighed_anew(&self) -> bool {
        self.weighed.recorded.is_none() && self.weighed_best().is_some()
    }

    /// The record of what the fixes now say.
    pub(super) fn weigh(&self, before: Option<FixId>) -> Option<Event> {
        Some(Event::Weighed { call: self.id, headline: self.weighing().headline()?, before })
    }

    fn weighed_best(&self) -> Option<Headline> {
        let Weighed { recorded, anew, .. } = &self.weighed;
        // A record of a fix that cannot be read must not leave the call without a position.
        let recorded = recorded.filter(|it| self.fix(it.fix).is_some());
        recorded.or_else(|| *anew.get_or_init(|| self.weighing().headline()))
    }

    pub(super) fn weighing(&self) -> Weighing<'_> {
        let evidence = self.fixes.iter().filter(|it| !it.is_stated()).map(|it| {
            let seconds = it.time.duration_since(self.began).as_secs_f64();
            Evidence::new(it.id, &it.fix, it.spread(), seconds)
        });
        Weighing::new(evidence.collect())
    }
}
