//! What must be said along with a fix, wherever it is shown or passed on (safety rule 2).

use jiff::{SignedDuration, Timestamp};

use super::received_fix::TimeTrust;
use super::{Call, ReceivedFix, offset_in_words};
use crate::position::{Warning, words};
use crate::text::{t, tr};

/// A fix from longer than this before the call is marked in words.
const BEFORE_CALL: SignedDuration = SignedDuration::from_secs(30);

/// Why a fix must not be taken at its word.
#[derive(Clone, Copy)]
pub enum Doubt<'a> {
    /// By this one.
    Disputed(&'a ReceivedFix),
    Stale,
}

impl Call {
    /// The gravest, if there is any.
    pub fn doubt(&self, received: &ReceivedFix, now: Timestamp) -> Option<Doubt<'_>> {
        let disputed = self.disagreeing_with(received).map(Doubt::Disputed);
        disputed.or(self.is_stale(received, now).then_some(Doubt::Stale))
    }

    /// Whether a fix is old, or from well before this call.
    pub fn is_stale(&self, received: &ReceivedFix, now: Timestamp) -> bool {
        received.is_old(now) || self.began.duration_since(received.time) > BEFORE_CALL
    }

    /// Everything that travels with one of this call's fixes, gravest first.
    pub fn warnings(&self, received: &ReceivedFix, now: Timestamp) -> Vec<String> {
        self.worded_warnings(received, now, Warning::to_string)
    }

    /// The same, in an operator's words.
    pub fn plain_warnings(&self, received: &ReceivedFix, now: Timestamp) -> Vec<String> {
        self.worded_warnings(received, now, Warning::in_plain_words)
    }

    fn worded_warnings(
        &self,
        received: &ReceivedFix,
        now: Timestamp,
        in_words: fn(&Warning) -> String,
    ) -> Vec<String> {
        let mut warnings =
            Vec::from_iter(self.is_stale(received, now).then(|| self.staleness(received, now)));
        // The best fix goes along with the caller's word, and so must any doubt about it.
        let beside = self.best().filter(|_| received.is_stated());
        if beside.is_some_and(|best| best.spread().rules_out(received.point)) {
            warnings.push(t("The caller's place is well outside the best fix's area.").into());
        }
        warnings.extend(self.disagreement(beside.unwrap_or(received)));
        warnings.extend(
            self.passed_over(received).zip(self.best()).map(|(why, best)| why.sentence(best.id)),
        );
        warnings.extend(received.fix.warnings.iter().map(in_words));
        warnings.extend(self.clock_warning(received));
        warnings
    }

    /// It is said of the headline alone, and not of every fix from that sender.
    pub fn clock_warning(&self, received: &ReceivedFix) -> Option<String> {
        let TimeTrust::ClockOff { ahead } = received.time_trust else { return None };
        self.headline().filter(|headline| headline.id == received.id).map(|_| {
            tr!("The sender's clock is {}, so the age counts from arrival.", offset_in_words(ahead))
        })
    }

    fn staleness(&self, received: &ReceivedFix, now: Timestamp) -> String {
        let (before, since) =
            (self.began.duration_since(received.time), now.duration_since(received.time));
        if before > BEFORE_CALL {
            tr!("OLD: measured {} before the call.", words::duration(before))
        } else if received.measured().is_some() {
            tr!("OLD: measured {} ago.", words::duration(since))
        } else {
            tr!("OLD: received {} ago.", words::duration(now.duration_since(received.received_at)))
        }
    }

    /// Only a real conflict is worded with "disagree", since other systems look for that word.
    pub fn disagreement(&self, received: &ReceivedFix) -> Option<String> {
        let other = self.disagreeing_with(received)?;
        Some(match [received, other].map(|it| it.fix.source.is_handset()) {
            [ours, theirs] if ours == theirs => {
                let way = received.way_to(other);
                tr!(
                    "DISAGREE: fix {} lies {} of fix {}. Ask the caller.",
                    other.id,
                    way,
                    received.id
                )
            }
            [is_handset, _] => {
                let way = if is_handset { other.way_to(received) } else { received.way_to(other) };
                tr!("DISAGREE: the phone says {} of the network's point. Ask the caller.", way)
            }
        })
    }
}
