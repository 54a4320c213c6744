//! Everything that can happen at a desk, in a form that can be stored and sent.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use crate::call::{Ending, Gt, Setup};
use crate::position::{Address, Failure, Fix};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Record {
    pub at: Timestamp,
    pub event: Event,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Event {
    Arrived {
        call: CallId,
        setup: Arc<Setup>,
        origin: Origin,
        network: Option<String>,
    },
    /// Numbers that came after the first message.
    Amended {
        call: CallId,
        setup: Arc<Setup>,
        network: Option<String>,
    },
    Progressed {
        call: CallId,
        line: Line,
    },
    HungUp {
        call: CallId,
        ending: Ending,
    },
    Acted {
        call: CallId,
        by: String,
        act: Act,
    },
    /// Attempts are numbered from 1 within their call.
    Asked {
        call: CallId,
        attempt: usize,
        trigger: Trigger,
        question: Question,
    },
    Answered {
        call: CallId,
        attempt: usize,
        answer: Answer,
    },
    Link {
        news: LinkNews,
    },
}

impl Event {
    pub fn call(&self) -> Option<CallId> {
        match self {
            Self::Arrived { call, .. }
            | Self::Amended { call, .. }
            | Self::Progressed { call, .. }
            | Self::HungUp { call, .. }
            | Self::Acted { call, .. }
            | Self::Asked { call, .. }
            | Self::Answered { call, .. } => Some(*call),
            Self::Link { .. } => None,
        }
    }
}

/// The arrival time in milliseconds, raised where needed to be unique.
///
/// A counter would start again after a restart, and a feed could then end the wrong call.
#[derive(
    Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub struct CallId(u64);

impl CallId {
    pub(super) fn after(self, now: Timestamp) -> Self {
        Self(now.as_millisecond().unsigned_abs().max(self.0 + 1))
    }
}

impl fmt::Display for CallId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:x}", self.0)
    }
}

impl FromStr for CallId {
    type Err = std::num::ParseIntError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        u64::from_str_radix(text, 16).map(Self)
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Origin {
    /// With the feed and the sender in words.
    Feed(String),
    /// A capture of calls that are long over.
    Recording,
    /// Typed in at the named desk.
    Hand(String),
}

/// The state of the voice call, where signalling tells it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Line {
    Ringing,
    Answered,
}

/// What an operator does to a call.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Act {
    /// Also says that its hang-up has been seen.
    Take,
    Position,
    Repeat(bool),
    ChooseNetwork(String),
    /// The fix of this attempt becomes the headline; `None` leaves that to the desk again.
    ChooseFix(Option<usize>),
    Note(String),
    HandOver(String),
    MarkHungUp,
    Close,
    Reopen,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Trigger {
    Arrival,
    Operator,
    Repeat,
    Retry,
}

/// What a network is asked.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Question {
    pub network: String,
    /// The A-number, or the network's stand-in.
    pub msid: String,
    pub gt: Option<Gt>,
}

/// A reply, as far as it is about this caller.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Answer {
    pub outcome: Result<Arc<Fix>, Failure>,
    pub address: Address,
    pub simulated: bool,
    pub from_standby: bool,
    pub exchanges: Arc<[Exchange]>,
}

/// One HTTP exchange as it was on the wire, with passwords hidden.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Exchange {
    pub url: String,
    pub request: String,
    /// The HTTP status, or why there was none.
    pub status: String,
    pub response: String,
}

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
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct FeedState {
    pub condition: Condition,
    /// How many messages could not be read, and why the latest could not.
    pub unread: u64,
    pub last_unread: Option<String>,
    /// No emergency numbers are set, so an ordinary call would be shown and positioned too.
    pub unfiltered: bool,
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
