//! Taking back the closing of a call, or the mark of its hang-up.

use super::request::{Request, act, hold_for, say};
use crate::console::Mode;
use crate::console::keymap::Action;
use crate::console::model::Model;
use crate::desk::{Act, Call, CallId, Event, Record};
use crate::text::{t, tr};

#[derive(Default)]
pub struct Undo {
    /// The call that this desk last closed or marked.
    latest: Option<CallId>,
}

impl Undo {
    /// A closed call on the screen comes first, whoever closed it. After a restart, only the
    /// selected call is left to go by.
    pub fn press(&self, action: Action, model: &Model) -> Option<Vec<Request>> {
        if action != Action::Undo {
            return None;
        }
        let at_desk = |id: Option<CallId>| {
            model.calls.desk.call(id?).filter(|call| !model.calls.is_past(call))
        };
        let (selected, latest) = (at_desk(model.selection.call), at_desk(self.latest));
        let has_something = |call: &&Call| call.closed.is_some() || call.hung_up.is_some();
        let call = selected.filter(|call| call.closed.is_some());
        Some(match call.or([latest, selected].into_iter().flatten().find(has_something)) {
            Some(call) => hold_for(call, tr!("Undoing for {}. Esc cancels.", call.caller()), undo),
            None => vec![say(t("There is nothing to undo."))],
        })
    }

    /// It is told once the desk has done it, so that no refused act is said to be done.
    pub fn receive(&mut self, record: &Record, model: &Model) -> Option<Request> {
        let Event::Acted { call, act } = &record.event else { return None };
        if !model.calls.is_own(record) || model.calls.mode == Mode::Replay {
            return None;
        }
        let (caller, key) = (model.find(*call)?.caller(), model.keys.key(Action::Undo));
        let (notice, latest) = match act {
            Act::Close => (tr!("Closed {}. {} undoes that.", caller, key), Some(*call)),
            Act::MarkHungUp => {
                (tr!("Marked {} as hung up. {} undoes that.", caller, key), Some(*call))
            }
            Act::Reopen => (tr!("{} is open again.", caller), None),
            Act::UndoHungUp => (tr!("{} is no longer marked as hung up.", caller), None),
            _ => return None,
        };
        self.latest = latest;
        Some(say(notice))
    }
}

/// The desk says why, where a hang-up cannot be undone.
fn undo(call: &Call, _: &Model) -> Vec<Request> {
    let undoing = if call.closed.is_some() { Act::Reopen } else { Act::UndoHungUp };
    vec![Request::Select(Some(call.id)), act(call, undoing)]
}
