//! Everything that can happen at a desk, in a form that can be stored and sent.

use std::fmt;
use std::sync::Arc;

use jiff::{SignedDuration, Timestamp};
use serde::{Deserialize, Serialize};

use super::{CallId, LinkNews};
use crate::call::{Ending, Gt, Setup};
use crate::position::headline::Headline;
use crate::position::{
    Address, Circumstances, Failure, Fix, FixId, Labels, LatLon, Occasion, RequestKind, Watch,
};
use crate::text::t;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Record {
    pub at: Timestamp,
    pub by: Actor,
    pub event: Event,
    /// In a hall, that of the input which it comes straight from. `at` is then when that was heard.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stamp: Option<Stamp>,
}

/// Names one input to a hall, so that it counts once however often it is handed in.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Stamp(pub u64);

impl Record {
    /// Without the raw messages, which are most of its size.
    pub fn slimmed(&self) -> Self {
        let mut slim = self.clone();
        if let Event::Answered { answer, .. } | Event::Pushed { answer, .. } = &mut slim.event {
            answer.exchanges = Arc::default();
        }
        slim
    }
}

/// Who is behind an event.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Actor {
    /// Pejl itself, by the site's settings.
    Pejl,
    Operator {
        desk: String,
        user: String,
    },
    /// A feed, a network or a gateway, in words.
    Sender(String),
}

impl Actor {
    pub fn desk(&self) -> Option<&str> {
        if let Self::Operator { desk, .. } = self { Some(desk) } else { None }
    }
}

impl fmt::Display for Actor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Pejl => f.write_str("Pejl"),
            Self::Operator { desk, user } => write!(f, "{desk} ({user})"),
            Self::Sender(sender) => f.write_str(sender),
        }
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Event {
    Arrived {
        call: CallId,
        setup: Arc<Setup>,
        origin: Origin,
        network: Option<String>,
        /// When the same number called before.
        earlier: Vec<Timestamp>,
        /// The feed's own name for the call, by which a second post of it is known.
        key: Option<String>,
        /// Calls like it that its listener knew to be other calls.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        other_than: Vec<CallId>,
    },
    /// Numbers that came after the first message, or the call itself after a report of it.
    Amended {
        call: CallId,
        setup: Arc<Setup>,
        network: Option<String>,
        origin: Origin,
        earlier: Vec<Timestamp>,
        key: Option<String>,
    },
    Progressed {
        call: CallId,
        line: Line,
        /// Where signalling told of it, its round there.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        round: Option<u32>,
    },
    HungUp {
        call: CallId,
        ending: Ending,
        /// Where signalling told of it, its round there.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        round: Option<u32>,
    },
    Acted {
        call: CallId,
        act: Act,
    },
    /// Attempts are numbered from 1 within their call.
    Asked {
        call: CallId,
        attempt: usize,
        trigger: Trigger,
        question: Question,
    },
    /// The network will push its answer, under this `req_id`.
    Deferred {
        call: CallId,
        attempt: usize,
        ticket: String,
        exchanges: Vec<Exchange>,
    },
    Answered {
        call: CallId,
        attempt: usize,
        answer: Answer,
    },
    /// A position that came with no request open. It is numbered as an attempt.
    Pushed {
        call: CallId,
        occasion: Occasion,
        answer: Answer,
    },
    /// A fix of Pejl's own, where these fixes' arcs cross.
    Crossed {
        call: CallId,
        fix: Arc<Fix>,
        arcs: Vec<FixId>,
    },
    /// What the desk made of a call's fixes after a new one. It is recorded so that no later rule
    /// changes what the operator saw.
    Weighed {
        call: CallId,
        headline: Headline,
        /// The best fix until now.
        before: Option<FixId>,
    },
    /// The best fix has become much better than what was handed over.
    BetterFix {
        call: CallId,
        fix: FixId,
        /// From the point that was handed over, if one was.
        distance_m: Option<f64>,
        is_on_the_move: bool,
    },
    Watched {
        call: CallId,
        step: WatchStep,
    },
    /// Our own clock has gone back by this much, as near as can be told.
    ClockSetBack {
        call: CallId,
        back: SignedDuration,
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
            | Self::Deferred { call, .. }
            | Self::Pushed { call, .. }
            | Self::Crossed { call, .. }
            | Self::BetterFix { call, .. }
            | Self::ClockSetBack { call, .. }
            | Self::Weighed { call, .. }
            | Self::Watched { call, .. }
            | Self::Answered { call, .. } => Some(*call),
            Self::Link { .. } => None,
        }
    }

    /// The raw messages behind it.
    pub fn exchanges(&self) -> &[Exchange] {
        match self {
            Self::Answered { answer, .. } | Self::Pushed { answer, .. } => &answer.exchanges,
            Self::Deferred { exchanges, .. }
            | Self::Watched {
                step: WatchStep::Started { exchanges, .. } | WatchStep::Stopped { exchanges, .. },
                ..
            } => exchanges,
            _ => &[],
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Origin {
    Feed,
    /// A capture of calls that are long over.
    Recording,
    /// Typed in, and so not known to have called.
    Hand {
        reason: Option<String>,
    },
    /// A pushed position that no call has claimed.
    Report(Occasion),
}

/// The state of the voice call, where signalling tells it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Line {
    Ringing,
    Answered,
}

/// What an operator does to a call.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Act {
    /// Also says that any news of it has been seen.
    Take,
    /// Hands the call to the named desk.
    Give(String),
    Position(RequestKind),
    /// Why a phone that is not calling is about to be positioned.
    Reason(String),
    Repeat(bool),
    ChooseNetwork(String),
    /// This fix becomes the headline; `None` leaves that to the desk again.
    ChooseFix(Option<FixId>),
    /// The caller's own word becomes a fix, and the chosen one.
    StatePlace {
        at: LatLon,
        name: Option<String>,
        /// The stretches of road that the caller is somewhere along, with `at` in the middle of the first.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        along: Vec<Vec<LatLon>>,
    },
    Note(String),
    HandOver {
        text: String,
        /// The fix that it leads with.
        fix: Option<FixId>,
        /// The best fix on the operator's screen, where that was another.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        best: Option<FixId>,
    },
    SeeBetterFix,
    SeeHangUp,
    /// That a phone which was absent can be reached again.
    SeeReturn,
    MarkHungUp,
    /// Takes back an operator's mark, and never a hang-up that a network has told of.
    UndoHungUp,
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
    Pushed(Occasion),
}

impl Trigger {
    pub fn label(self) -> &'static str {
        match self {
            Self::Arrival => t("first"),
            Self::Operator => t("by key"),
            Self::Repeat => t("repeat"),
            Self::Retry => t("retry"),
            Self::Pushed(occasion) => occasion.label(),
        }
    }
}

/// What a network is asked.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Question {
    pub network: String,
    /// The A-number, or the network's stand-in.
    pub msid: String,
    /// `msid` is an IMEI, for want of both.
    pub is_imei: bool,
    pub gt: Option<Gt>,
    #[serde(rename = "wish")]
    pub request_kind: RequestKind,
}

/// The life of one triggered request.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum WatchStep {
    /// The network ends it at `until`, should our own stop never reach it.
    Start {
        question: Question,
        watch: Watch,
        until: Timestamp,
    },
    /// With its `req_id`.
    Started {
        outcome: Result<String, Failure>,
        exchanges: Vec<Exchange>,
    },
    Stop {
        network: String,
        ticket: String,
    },
    Stopped {
        failure: Option<Failure>,
        exchanges: Vec<Exchange>,
    },
}

/// A reply, as far as it is about this caller.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Answer {
    pub outcome: Result<Arc<Fix>, Failure>,
    pub address: Address,
    pub labels: Labels,
    /// Few answers have any, and every record has the size of the largest.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub circumstances: Option<Box<Circumstances>>,
    pub simulated: bool,
    pub from_standby: bool,
    /// How far the network's clock was known to be ahead of ours, so that a call's own records
    /// are enough to date its fixes.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub clock_ahead: Option<SignedDuration>,
    pub exchanges: Arc<[Exchange]>,
}

/// One HTTP exchange as it was on the wire, with passwords hidden. A push has no `request`.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Exchange {
    pub url: String,
    pub request: String,
    /// The HTTP status, or why there was none.
    pub status: String,
    pub response: String,
}

impl Exchange {
    /// `by_way_of` is the route or the message that it came in.
    pub fn pushed(by_way_of: &str, message: String) -> Self {
        Self {
            url: by_way_of.into(),
            request: String::new(),
            status: String::new(),
            response: message,
        }
    }
}
