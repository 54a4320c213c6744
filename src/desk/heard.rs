//! An input to a hall, with all that it takes to decide on it later and elsewhere. It is sent to
//! the server that leads, and stored in the journal meanwhile.

use std::sync::Arc;

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use super::{Act, Actor, Call, CallId, Command, Question, Stamp, Trigger};
use crate::position::{Fix, FixId};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Heard {
    pub stamp: Stamp,
    pub at: Timestamp,
    pub by: Actor,
    pub command: Command,
    /// The call that a pushed position seemed to be about, so that it is erased with that call.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub about: Option<CallId>,
    /// What a reply answers. The hall may never have heard of the request.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub request: Option<Request>,
    /// The fixes that an act names. In the hall they may have other numbers.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub fixes: Vec<(FixId, Arc<Fix>)>,
    /// The hall has accepted it once, and has lost the records.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_retold: bool,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Request {
    pub question: Question,
    pub trigger: Trigger,
}

impl Heard {
    /// `call` is the one that the command is about, as it looked where the command was heard.
    pub fn new(
        stamp: Stamp,
        at: Timestamp,
        by: Actor,
        command: Command,
        call: Option<&Call>,
    ) -> Self {
        let named = match command {
            Command::Act(_, Act::ChooseFix(fix)) => [fix, None],
            Command::Act(_, Act::HandOver { fix, best, .. }) => [fix, best],
            _ => [None; 2],
        };
        let fix = |id| Some((id, Arc::clone(&call?.fix(id)?.fix)));
        Self {
            fixes: named.into_iter().flatten().filter_map(fix).collect(),
            about: call.filter(|_| command.call().is_none()).map(|call| call.id),
            request: None,
            is_retold: false,
            stamp,
            at,
            by,
            command,
        }
    }

    /// The call that it is about, or else the one that it would begin.
    pub fn call(&self) -> Option<CallId> {
        self.command.call().or(self.about).or(self.command.proposed_id())
    }

    /// Changes each call that it names, but not the id that it proposes.
    pub fn rename(&mut self, name: impl Fn(CallId) -> CallId) {
        if let Command::Arrive(arrival) = &mut self.command {
            arrival.other_than.iter_mut().for_each(|call| *call = name(*call));
        }
        let named = self.command.call_mut().into_iter().chain(&mut self.about);
        named.for_each(|call| *call = name(*call));
    }
}
