//! What a handler can ask of the console.

use crate::console::dialogs::{Confirm, Dialog};
use crate::console::state::Focus;
use crate::console::{Effect, Look};
use crate::desk::{Act, Call, CallId, Command};
use crate::position::Format;
use crate::text::t;

pub enum Request {
    Effect(Effect),
    /// Show a line in the key bar for a few seconds.
    Say(String),
    Open(Box<dyn Dialog>),
    Select(Option<CallId>),
    Focus(Focus),
    LeaveFullMap,
    Look(Look),
    Formats(Vec<Format>),
}

pub fn act(call: &Call, act: Act) -> Request {
    Request::Effect(Effect::send(Command::Act(call.id, act)))
}

pub fn say(notice: impl Into<String>) -> Request {
    Request::Say(notice.into())
}

pub fn say_no_hall() -> Request {
    say(t("This desk is in no hall."))
}

pub fn say_over() -> Request {
    say(t("This call is over, and can only be looked at."))
}

pub fn open(dialog: impl Dialog + 'static) -> Request {
    Request::Open(Box::new(dialog))
}

/// The question is tied to this call, whatever is selected by the time it is answered.
pub fn ask_first(call: &Call, acts: impl IntoIterator<Item = Act>, question: &str) -> Request {
    let commands = acts.into_iter().map(|act| Effect::send(Command::Act(call.id, act)));
    open(Confirm::new(call.caller(), question, Vec::from_iter(commands)))
}
