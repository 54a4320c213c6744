//! What a desk can be told, and why it may refuse. In a hall a command may come twice, and must
//! then do no harm.

use serde::{Deserialize, Serialize};

use super::{
    Act, Answer, CallId, Exchange, Line, LinkNews, Obstacle, Origin, Progress, Question, Record,
    WatchStep,
};
use crate::call::{Ending, Setup};
use crate::position::{Failure, Report};

pub const MAX_NOTE_CHARS: usize = 500;
pub(super) const MAX_OPEN_CALLS: usize = 10_000;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Command {
    Arrive(Arrival),
    /// Fills the gaps in a call's setup. `network` is used if the GT picks none.
    Amend {
        call: CallId,
        setup: Setup,
        network: Option<String>,
    },
    Line(CallId, Line),
    HangUp(CallId, Ending),
    /// What signalling says of a call.
    Signal(CallId, Progress),
    Act(CallId, Act),
    Reply {
        call: CallId,
        attempt: usize,
        reply: Reply,
    },
    Push(Box<Push>),
    /// What came of starting or stopping a watch.
    Watched(CallId, WatchStep),
    /// A request that another desk has made and had answered by itself.
    Relay {
        call: CallId,
        question: Question,
        answer: Answer,
    },
    Link(LinkNews),
}

impl Command {
    /// The call that it names.
    pub fn call(&self) -> Option<CallId> {
        match self {
            Self::Amend { call, .. }
            | Self::Line(call, _)
            | Self::HangUp(call, _)
            | Self::Signal(call, _)
            | Self::Act(call, _)
            | Self::Reply { call, .. }
            | Self::Watched(call, _)
            | Self::Relay { call, .. } => Some(*call),
            Self::Push(push) => push.call,
            Self::Arrive(_) | Self::Link(_) => None,
        }
    }

    /// The id for the call that it may begin.
    pub fn proposed_id(&self) -> Option<CallId> {
        match self {
            Self::Arrive(arrival) => arrival.id,
            Self::Push(push) => push.id,
            _ => None,
        }
    }

    pub fn call_mut(&mut self) -> Option<&mut CallId> {
        match self {
            Self::Amend { call, .. }
            | Self::Line(call, _)
            | Self::HangUp(call, _)
            | Self::Signal(call, _)
            | Self::Act(call, _)
            | Self::Reply { call, .. }
            | Self::Watched(call, _)
            | Self::Relay { call, .. } => Some(call),
            Self::Push(push) => push.call.as_mut(),
            Self::Arrive(_) | Self::Link(_) => None,
        }
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Arrival {
    pub setup: Setup,
    pub origin: Origin,
    /// Without one, the GT picks it.
    pub network: Option<String>,
    /// A call that comes twice with one key is one call.
    pub key: Option<String>,
    /// In a hall, the id that it got where it was heard. A new call keeps that, if it is free.
    pub id: Option<CallId>,
    /// Calls like it that the same listener has heard, and so knows to be other calls.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub other_than: Vec<CallId>,
}

impl Arrival {
    pub fn new(setup: Setup, origin: Origin) -> Self {
        Self { setup, origin, network: None, key: None, id: None, other_than: Vec::new() }
    }
}

/// What came of asking a network, about whichever phones. A fault is a report with no phone.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Reply {
    pub reports: Vec<Report>,
    /// The `req_id` under which more will come.
    pub ticket: Option<String>,
    pub simulated: bool,
    pub from_standby: bool,
    pub exchanges: Vec<Exchange>,
}

impl Reply {
    pub fn failure(&self) -> Option<&Failure> {
        self.reports.iter().find_map(|report| report.outcome.as_ref().err())
    }
}

/// One phone's part of a message that came by itself.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Push {
    pub report: Report,
    /// The call whose own signalling held it.
    pub call: Option<CallId>,
    /// As [`Arrival::id`], should it belong to no call.
    #[serde(default)]
    pub id: Option<CallId>,
    /// The network that sent it, where its credentials tell.
    pub network: Option<String>,
    pub ticket: Option<String>,
    pub simulated: bool,
    pub exchange: Exchange,
}

/// A command's records, and the call that it made or was about.
#[derive(Debug, Clone, Default)]
pub struct Outcome {
    pub call: Option<CallId>,
    pub records: Vec<Record>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[serde(rename_all = "snake_case")]
pub enum Refusal {
    #[error("there is no such call")]
    NoSuchCall,
    #[error("the hall does not have the fix that was chosen; choose again")]
    NoSuchFix,
    #[error("too much is waiting for the hall")]
    Backlog,
    #[error("{MAX_OPEN_CALLS} calls are open, which is the limit; close some")]
    Full,
    #[error("this sender has too many reports that no call has claimed")]
    Unclaimed,
    #[error("this call has too many positions")]
    Flooded,
    #[error("the report answers no request that is open")]
    Unasked,
    #[error("{0} has this call")]
    Taken(String),
    #[error("{0} is not in the hall")]
    NoSuchDesk(String),
    #[error("a reason is required for positioning a number that did not call")]
    NoReason,
    #[error("a better fix has come since the hand-over, so the call stays open")]
    BetterFix,
    #[error("the line itself has told of this hang-up, so it cannot be undone")]
    Released,
    #[error("the hang-up was marked too long ago to be undone")]
    MarkedLongAgo,
    #[error(transparent)]
    Blocked(#[from] Obstacle),
}
