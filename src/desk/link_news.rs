//! What is recorded about networks, feeds and desks, and belongs to no call.

use jiff::SignedDuration;
use serde::{Deserialize, Serialize};

use crate::position::Failure;

/// The name under which the journal's state stands among the feeds.
pub const JOURNAL: &str = "journal";

/// Those of a server's certificates and of its settings. They hold only while that server leads.
pub const CERTIFICATE: &str = "certificate";
pub const SETTINGS: &str = "settings";

/// What the links learn between calls (safety rule 10).
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum LinkNews {
    /// The faults found on connecting to a network's servers.
    Probed {
        network: String,
        main: Option<Failure>,
        standby: Option<Result<(), Failure>>,
    },
    Feed {
        name: String,
        state: FeedState,
    },
    /// How far a network's clock is ahead of ours, or if negative, behind. `None` once it is right.
    Clock {
        network: String,
        ahead: Option<SignedDuration>,
    },
    /// The desks of a hall that are alive.
    Desks(Vec<String>),
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct FeedState {
    pub condition: Condition,
    /// How many messages could not be read, and why the latest could not.
    pub unread: u64,
    pub last_unread: Option<String>,
    /// The name of the latest link type, tunnel or the like that could not be opened.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub unread_carrier: Option<String>,
    /// No emergency numbers are set, so an ordinary call would be shown and positioned too.
    pub unfiltered: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub notice: Option<Notice>,
}

/// Something for a technician to see to, before it stops anything.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Notice {
    pub in_short: String,
    pub in_full: Vec<String>,
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Condition {
    #[default]
    Ok,
    Silent {
        seconds: u64,
    },
    Finished(String),
    /// From the hall, or from the trainer.
    CutOff(String),
    Fault(String),
}

impl FeedState {
    pub fn fault(why: impl Into<String>) -> Self {
        Self { condition: Condition::Fault(why.into()), ..Self::default() }
    }

    pub fn is_ok(&self) -> bool {
        matches!(self.condition, Condition::Ok | Condition::Finished(_))
    }
}
