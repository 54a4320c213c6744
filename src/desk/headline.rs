//! A call's headline: the fix to pass on, and how it stands to the others (safety rule 5).

use std::sync::OnceLock;

use jiff::Timestamp;

use super::{Call, Event, Sighting};
use crate::position::headline::{Evidence, Headline, PassedOver, Reason, Weighing};
use crate::position::{FixId, Motion, words};
use crate::text::tr;

/// What is made of the fixes that a call has. Each new fix starts it afresh.
#[derive(Debug, Clone, Default)]
pub struct Weighed {
    /// As the deciding desk recorded it. Journals from before that was done have none.
    pub recorded: Option<Headline>,
    anew: OnceLock<Option<Headline>>,
    passed_over: OnceLock<Vec<(FixId, PassedOver)>>,
}

impl Call {
    /// The fix to pass on: the operator's choice, or else the desk's.
    pub fn headline(&self) -> Option<&Sighting> {
        self.chosen.and_then(|id| self.sighting(id)).or_else(|| self.best())
    }

    /// The fix that the desk would pass on, whatever the operator has chosen.
    pub fn best(&self) -> Option<&Sighting> {
        self.sighting(self.verdict()?.fix)
    }

    /// Why this is the best fix, if it is.
    pub fn reason_for(&self, sighting: &Sighting) -> Option<Reason> {
        self.verdict().filter(|best| best.fix == sighting.id).map(|best| best.reason)
    }

    /// Why this is not the best fix, unless it is.
    pub fn passed_over(&self, sighting: &Sighting) -> Option<PassedOver> {
        let best = self.verdict()?.fix;
        let others = self.weighed.passed_over.get_or_init(|| self.weighing().passed_over(best));
        others.iter().find(|(id, _)| *id == sighting.id).map(|(_, why)| *why)
    }

    /// How the caller was last seen to move, and the fix that showed it.
    pub fn motion(&self) -> Option<(Motion, &Sighting)> {
        let motion = self.verdict()?.motion?;
        Some((motion, self.sighting(motion.fix)?))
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
    pub fn rival(&self) -> Option<&Sighting> {
        self.sighting(self.verdict()?.rival?)
    }

    /// The other party to a real conflict that this fix is in.
    pub fn disagreeing_with(&self, sighting: &Sighting) -> Option<&Sighting> {
        let (best, rival) = (self.best()?, self.rival()?);
        [(best, rival), (rival, best)].into_iter().find(|it| it.0.id == sighting.id).map(|it| it.1)
    }

    /// The handset's word beside the network's, or the other way round, while it still counts.
    /// Beside the caller's word it is the best fix.
    pub fn counterpart(&self, sighting: &Sighting) -> Option<&Sighting> {
        if sighting.is_stated() {
            return self.best();
        }
        let is_other_side = |it: &&Sighting| {
            !it.is_stated() && it.fix.source.is_handset() != sighting.fix.source.is_handset()
        };
        let counts = |it: &&Sighting| {
            use PassedOver::{Coarser, Older, Same};
            matches!(self.passed_over(it), Some(Coarser | Older | Same))
        };
        let leading = self.best().into_iter().chain(self.rival()).find(is_other_side);
        leading.or_else(|| self.sightings.iter().rfind(is_other_side).filter(counts))
    }

    /// Whether the best fix is worked out by today's rule, for want of a record of what was shown.
    pub fn is_weighed_anew(&self) -> bool {
        self.weighed.recorded.is_none() && self.verdict().is_some()
    }

    /// The record of what the fixes now say.
    pub(super) fn weigh(&self, before: Option<FixId>) -> Option<Event> {
        Some(Event::Weighed { call: self.id, headline: self.weighing().headline()?, before })
    }

    fn verdict(&self) -> Option<Headline> {
        let Weighed { recorded, anew, .. } = &self.weighed;
        // A record of a fix that cannot be read must not leave the call without a position.
        let recorded = recorded.filter(|it| self.sighting(it.fix).is_some());
        recorded.or_else(|| *anew.get_or_init(|| self.weighing().headline()))
    }

    pub(super) fn weighing(&self) -> Weighing<'_> {
        let evidence = self.sightings.iter().filter(|it| !it.is_stated()).map(|it| {
            let seconds = it.time.duration_since(self.began).as_secs_f64();
            Evidence::new(it.id, &it.fix, &it.spread, seconds)
        });
        Weighing::new(evidence.collect())
    }
}
