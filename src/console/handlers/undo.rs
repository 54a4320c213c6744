//! Taking back the closing of a call, or the mark of its hang-up.

use super::request::{Request, act, hold_for, say, say_refused};
use crate::console::Mode;
use crate::console::keymap::Action;
use crate::console::model::Model;
use crate::desk::{Act, Call, CallId, Event, Record, Refusal};
use crate::text::{t, tr};

/// So many acts can be taken back in turn.
const DEPTH: usize = 20;

#[derive(Default)]
pub struct Undo {
    /// The calls that this desk has closed or marked, the latest first.
    done: Vec<CallId>,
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
        let selected = at_desk(model.selection.call);
        let mut candidates = self.done.iter().filter_map(|id| at_desk(Some(*id))).chain(selected);
        let has_something = |call: &&Call| call.closed.is_some() || call.is_marked_hung_up;
        let call = selected.filter(|call| call.closed.is_some());
        Some(match call.or(candidates.find(has_something)) {
            Some(call) => hold_for(call, tr!("Undoing for {}. Esc cancels.", call.caller()), undo),
            None if selected.is_some_and(|call| call.hung_up.is_some()) => {
                vec![say_refused(&Refusal::Released)]
            }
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
        let (notice, is_undoing) = match act {
            Act::Close => (tr!("Closed {}. {} undoes that.", caller, key), false),
            Act::MarkHungUp => (tr!("Marked {} as hung up. {} undoes that.", caller, key), false),
            Act::Reopen => (tr!("{} is open again.", caller), true),
            Act::UndoHungUp => (tr!("{} is no longer marked as hung up.", caller), true),
            _ => return None,
        };
        if !is_undoing {
            self.done.insert(0, *call);
            self.done.truncate(DEPTH);
        } else if let Some(index) = self.done.iter().position(|it| it == call) {
            self.done.remove(index);
        }
        Some(say(notice))
    }
}

/// The desk says why, where a hang-up cannot be undone, so that must not move the selection.
fn undo(call: &Call, _: &Model) -> Vec<Request> {
    match call.closed {
        Some(_) => vec![Request::MoveOn(call.id), act(call, Act::Reopen)],
        None => vec![act(call, Act::UndoHungUp)],
    }
}
