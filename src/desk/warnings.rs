//! What must be said along with a fix, wherever it is shown or passed on (safety rule 2).

use jiff::{SignedDuration, Timestamp};

use super::received_fix::Dating;
use super::{Call, Sighting, offset_in_words};
use crate::position::{Warning, words};
use crate::text::{t, tr};

/// A fix from longer than this before the call is marked in words.
const BEFORE_CALL: SignedDuration = SignedDuration::from_secs(30);

impl Call {
    /// Whether a fix is old, or from well before this call.
    pub fn is_stale(&self, sighting: &Sighting, now: Timestamp) -> bool {
        sighting.is_old(now) || self.began.duration_since(sighting.time) > BEFORE_CALL
    }

    /// Everything that travels with one of this call's fixes, gravest first.
    pub fn cautions(&self, sighting: &Sighting, now: Timestamp) -> Vec<String> {
        let mut cautions =
            Vec::from_iter(self.is_stale(sighting, now).then(|| self.staleness(sighting, now)));
        // The best fix goes along with the caller's word, and so must any doubt about it.
        let beside = self.best().filter(|_| sighting.is_stated());
        if beside.is_some_and(|best| best.spread.rules_out(sighting.point)) {
            cautions.push(t("The caller's place is well outside the best fix's area.").into());
        }
        cautions.extend(self.disagreement(beside.unwrap_or(sighting)));
        cautions.extend(
            self.passed_over(sighting).zip(self.best()).map(|(why, best)| why.sentence(best.id)),
        );
        cautions.extend(sighting.fix.warnings.iter().map(Warning::to_string));
        cautions.extend(self.clock_caution(sighting));
        cautions
    }

    /// It is said of the headline alone, and not of every fix from that sender.
    pub fn clock_caution(&self, sighting: &Sighting) -> Option<String> {
        let Dating::ClockOff { ahead } = sighting.dating else { return None };
        self.headline().filter(|headline| headline.id == sighting.id).map(|_| {
            tr!("The sender's clock is {}, so the age counts from arrival.", offset_in_words(ahead))
        })
    }

    fn staleness(&self, sighting: &Sighting, now: Timestamp) -> String {
        let (before, since) =
            (self.began.duration_since(sighting.time), now.duration_since(sighting.time));
        if before > BEFORE_CALL {
            tr!("OLD: measured {} before the call.", words::duration(before))
        } else if sighting.measured().is_some() {
            tr!("OLD: measured {} ago.", words::duration(since))
        } else {
            tr!("OLD: received {} ago.", words::duration(now.duration_since(sighting.received)))
        }
    }

    /// Only a real conflict is worded with "disagree", since other systems look for that word.
    fn disagreement(&self, sighting: &Sighting) -> Option<String> {
        let other = self.disagreeing_with(sighting)?;
        Some(match [sighting, other].map(|it| it.fix.source.is_handset()) {
            [ours, theirs] if ours == theirs => {
                let way = sighting.way_to(other);
                tr!(
                    "DISAGREE: fix {} lies {} of fix {}. Ask the caller.",
                    other.id,
                    way,
                    sighting.id
                )
            }
            [is_handset, _] => {
                let way = if is_handset { other.way_to(sighting) } else { sighting.way_to(other) };
                tr!("DISAGREE: the handset says {} of the network's point. Ask the caller.", way)
            }
        })
    }
}
