//! The keys that look through a call's fixes and raw messages, and choose a fix.

use super::request::{Request, act, open, say};
use crate::console::dialogs::Page;
use crate::console::keymap::Action;
use crate::console::model::Model;
use crate::console::state::Focus;
use crate::desk::{Act, Call};
use crate::position::FixId;
use crate::text::{t, tr};

pub fn press(action: Action, model: &Model) -> Option<Vec<Request>> {
    let browsed = if let Focus::History(id) = model.selection.focus { Some(id) } else { None };
    Some(match (action, browsed, model.call()) {
        (Action::Move(_, down), Some(id), call) => vec![browse(call, id, down)],
        (Action::Back | Action::History, Some(_), _) => vec![Request::Focus(Focus::Calls)],
        (Action::Take, Some(id), Some(call))
            if !model.calls.is_past(call) && call.closed.is_none() =>
        {
            choose(call, id)
        }
        (Action::History, None, Some(call)) => {
            match call.headline().map(|it| it.id).or(call.history().pop()) {
                Some(id) => vec![Request::Focus(Focus::History(id)), Request::LeaveFullMap],
                None => vec![say(t("This call has not been positioned yet."))],
            }
        }
        (Action::Raw, _, Some(call)) => {
            let answered = call.attempts.iter().rfind(|attempt| attempt.answered.is_some());
            let attempt = browsed.and_then(FixId::attempt).or(answered.map(|it| it.number));
            vec![open(Page::raw(call.id, attempt.unwrap_or(1)))]
        }
        _ => return None,
    })
}

/// The history is listed with the latest first.
fn browse(call: Option<&Call>, from: FixId, down: i8) -> Request {
    let rows = call.map(Call::history).unwrap_or_default();
    let row = rows.iter().position(|id| *id == from);
    let next = row.and_then(|row| rows.get(row.checked_add_signed((-down).into())?));
    Request::Focus(Focus::History(next.copied().unwrap_or(from)))
}

/// Choosing the chosen fix again leaves the choice to the desk.
fn choose(call: &Call, id: FixId) -> Vec<Request> {
    if call.fix(id).is_none() {
        return vec![say(t("This attempt gave no position to choose."))];
    }
    let choice = Some(id).filter(|_| call.chosen != Some(id));
    let notice = match choice {
        Some(_) => tr!("Fix {} stays until you choose it again in the history.", id),
        None => t("The best fix is shown again.").into(),
    };
    vec![act(call, Act::ChooseFix(choice)), Request::Focus(Focus::Calls), say(notice)]
}
