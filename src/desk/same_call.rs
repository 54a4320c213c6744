//! Whether an arrival is a call that the desk has already. In doubt it is not, since a call that
//! is shown twice does less harm than one that is lost (safety rule 6).

use jiff::{SignedDuration, Timestamp};

use super::{Arrival, Call, Desk};
use crate::call::Setup;

/// A post is not repeated this long after its call, so a closed call's key is then free again.
const KEY_KEPT: SignedDuration = SignedDuration::from_mins(10);

impl Desk {
    /// The call that an arrival is a copy of.
    pub fn original_of(&self, arrival: &Arrival, at: Timestamp) -> Option<&Call> {
        self.latest_calls().find(|call| call.was_posted_as(arrival, at))
    }
}

impl Call {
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
