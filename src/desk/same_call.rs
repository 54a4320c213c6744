//! Whether an arrival is a call that the desk has already. In doubt it is not, since a call that
//! is shown twice does less harm than one that is lost (safety rule 6).

use jiff::{SignedDuration, Timestamp};

use super::{Arrival, Call, Desk};
use crate::call::{Leg, MessageTime, Setup, Sighting};

/// A post is not repeated this long after its call, so a closed call's key is then free again.
const KEY_KEPT: SignedDuration = SignedDuration::from_mins(10);
/// No phone has a new call through this soon after a release.
const QUICKEST_REDIAL: SignedDuration = SignedDuration::from_millis(250);
/// An INVITE is retransmitted for up to this long (RFC 3261 timer B).
const RETRANSMITTED: SignedDuration = SignedDuration::from_secs(32);

impl Desk {
    /// The call that an arrival is a copy of.
    pub fn original_of(&self, arrival: &Arrival, at: Timestamp) -> Option<&Call> {
        if arrival.key.is_none() && arrival.setup.sighting.is_none() {
            return None;
        }
        let copies = self.latest_calls().filter_map(|call| Some((call.gap_to(arrival, at)?, call)));
        Some(copies.min_by_key(|(gap, call)| (*gap, call.id))?.1)
    }
}

impl Call {
    /// How far apart in time the two were heard, provided that the arrival can be this call.
    pub fn gap_to(&self, arrival: &Arrival, at: Timestamp) -> Option<SignedDuration> {
        if self.was_posted_as(arrival, at) {
            return Some(SignedDuration::ZERO);
        }
        let theirs = arrival.setup.sighting.as_ref()?;
        let within = self.time_for_copy(&arrival.setup, theirs)?;
        let ours = self.setup.sighting.map_or(MessageTime::read_at(self.connected), |it| it.time);
        let is_apart = self.origin != arrival.origin || arrival.other_than.contains(&self.id);
        Some(ours.gap_to(theirs.time)).filter(|gap| *gap <= within && !is_apart)
    }

    fn time_for_copy(&self, setup: &Setup, theirs: &Sighting) -> Option<SignedDuration> {
        let numbers = self.setup.a_number.as_ref().zip(setup.a_number.as_ref());
        let is_same_number =
            numbers.map(|(ours, theirs)| ours == theirs || self.setup.outranked.contains(theirs));
        if is_same_number == Some(false) {
            return None;
        }
        let Some(ours) = self.setup.sighting else {
            // The first release recorded no leg.
            return (self.line.is_some() && self.setup.calling == setup.calling)
                .then_some(MessageTime::MIRRORED);
        };
        match (ours.leg, theirs.leg) {
            (Leg::Dialog(a), Leg::Dialog(b)) => (a == b).then_some(RETRANSMITTED),
            (Leg::Circuit(a), Leg::Circuit(b)) => (a == b).then(|| match self.hung_up {
                Some(end) => {
                    let length = end.duration_since(self.connected).max(SignedDuration::ZERO);
                    MessageTime::MIRRORED.min(length + QUICKEST_REDIAL)
                }
                None => MessageTime::MIRRORED,
            }),
            // As when one server heard it first on the trunk, and the other in SIP.
            _ => is_same_number.map(|_| MessageTime::MIRRORED),
        }
    }

    /// A feed may give two callers one key, so the key alone does not make one call.
    fn was_posted_as(&self, arrival: &Arrival, at: Timestamp) -> bool {
        let Some((key, posted)) = &self.posted else { return false };
        let is_kept = self.closed.is_none() || at.duration_since(self.connected) <= KEY_KEPT;
        arrival.key.as_ref() == Some(key) && is_kept && is_one_caller(posted, &arrival.setup)
    }
}

fn is_one_caller(first: &Setup, again: &Setup) -> bool {
    match (&first.a_number, &again.a_number) {
        (Some(first), Some(again)) => first == again,
        _ => first.calling == again.calling && first.gt == again.gt,
    }
}
