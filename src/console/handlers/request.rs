//! What a handler can ask of the console.

use crate::console::dialogs::{Confirm, Dialog};
use crate::console::model::Model;
use crate::console::state::Focus;
use crate::console::{Effect, Look};
use crate::desk::{Act, Call, CallId, Command, Refusal};
use crate::position::Format;
use crate::text::{self, t, translate_message};

/// What a key does once it has stayed alone. The calls may have changed by then.
pub type Deed = Box<dyn FnOnce(&Model) -> Vec<Request>>;

pub enum Request {
    Effect(Effect),
    /// Show a line in the key bar for a few seconds.
    Say(String),
    /// Do this too, unless the key proves to have begun a word.
    Defer(Deed),
    Open(Box<dyn Dialog>),
    Hold(Deed),
    Select(Option<CallId>),
    /// Select a call that the operator has not yet looked at.
    MoveOn(CallId),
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

pub fn say_gone(model: &Model) -> Option<Request> {
    model.why_gone().map(say)
}

/// One that begins with a desk's name keeps that as it is written.
pub fn say_refused(refusal: &Refusal) -> Request {
    let words = translate_message(&refusal.to_string());
    say(match refusal {
        Refusal::Taken(_) | Refusal::NoSuchDesk(_) => words,
        _ => text::capitalised(&words),
    })
}

pub fn say_cancelled() -> Request {
    say(t("Cancelled."))
}

/// For a key that asks no question, and so must wait to see that it begins no word.
pub fn hold(
    notice: impl Into<String>,
    deed: impl FnOnce(&Model) -> Vec<Request> + 'static,
) -> Vec<Request> {
    vec![Request::Hold(Box::new(deed)), say(notice)]
}

/// The deed is tied to this call, whatever is selected by the time it is done.
pub fn hold_for(
    call: &Call,
    notice: String,
    deed: impl FnOnce(&Call, &Model) -> Vec<Request> + 'static,
) -> Vec<Request> {
    let id = call.id;
    hold(notice, move |model| match model.calls.desk.call(id) {
        Some(call) => deed(call, model),
        None => vec![say_cancelled()],
    })
}

pub fn open(dialog: impl Dialog + 'static) -> Request {
    Request::Open(Box::new(dialog))
}

/// The question is tied to this call, whatever is selected by the time it is answered. `yes` says
/// what Enter does.
pub fn ask_first(
    call: &Call,
    acts: impl IntoIterator<Item = Act>,
    question: &str,
    yes: &'static str,
) -> Request {
    let commands = acts.into_iter().map(|act| Effect::send(Command::Act(call.id, act)));
    open(Confirm::new(call.caller(), question, yes, Vec::from_iter(commands)))
}
