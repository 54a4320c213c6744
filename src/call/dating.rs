//! What a mirror's own date on a call says, where that is far from now.

use jiff::SignedDuration;
use serde::{Deserialize, Serialize};

use crate::text::{self, tr};

/// Each lag is how long before its arrival the call is dated.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Dating {
    /// It is as timely as the mirror's other messages.
    Live,
    /// The call is old or the clock is wrong, and nothing yet tells which. It is positioned.
    Doubtful { lag: SignedDuration },
    /// The mirror's other messages show that it has waited in a queue (safety rule 13).
    Replayed { lag: SignedDuration },
}

impl Dating {
    pub fn warning(self) -> Option<String> {
        // Rounded, or a clock that is an hour off would read "59 min".
        let length = |lag: SignedDuration| {
            text::duration(SignedDuration::from_mins((lag.abs().as_secs() + 30) / 60))
        };
        Some(match self {
            Self::Live => return None,
            Self::Doubtful { lag } if lag.is_negative() => {
                tr!("The mirror dates this call {} ahead of now, so a clock is wrong.", length(lag))
            }
            Self::Doubtful { lag } => {
                tr!(
                    "The mirror dates this call {} ago: it is old, or a clock is wrong.",
                    length(lag)
                )
            }
            Self::Replayed { lag } => {
                tr!("OLD CALL: the mirror sent it {} late, so it is not positioned.", length(lag))
            }
        })
    }
}
