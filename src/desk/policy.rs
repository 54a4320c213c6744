//! A site's rules on positioning: how soon, how often and for how long.

use jiff::SignedDuration;
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Policy {
    /// Ask as soon as a call arrives, and keep repeating.
    pub automatic: bool,
    /// From an answer to the next request.
    pub repeat: SignedDuration,
    pub after_hang_up: SignedDuration,
    pub max_call_age: SignedDuration,
    /// After ringing or being answered for this long, a call's release is taken to have been missed.
    pub max_ringing: SignedDuration,
    pub max_call: SignedDuration,
    /// For an answer, and again for one that is deferred.
    pub timeout: SignedDuration,
    /// Where no operator is there to close a call, it is closed this long after its end.
    pub close_after: Option<SignedDuration>,
    pub require_reason: bool,
}

impl Default for Policy {
    fn default() -> Self {
        Self {
            automatic: true,
            repeat: SignedDuration::from_secs(30),
            after_hang_up: SignedDuration::from_mins(5),
            max_call_age: SignedDuration::from_hours(1),
            max_ringing: SignedDuration::from_mins(15),
            max_call: SignedDuration::from_hours(4),
            timeout: SignedDuration::from_secs(40),
            close_after: None,
            require_reason: false,
        }
    }
}
