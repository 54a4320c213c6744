//! The list of calls: which are in it, which is selected, and the keys that find or add one.

use jiff::SignedDuration;

use super::request::{self, Request, open, say};
use crate::console::Mode;
use crate::console::dialogs::{NewCall, Search};
use crate::console::keymap::Action;
use crate::console::model::Model;
use crate::console::panes::call_list;
use crate::console::state::{Changed, Focus};
use crate::desk::{Act, Call, CallId, Event, Record};
use crate::text::t;

/// A call that was entered longer ago than this is only being told again, to a hall that had lost it.
const JUST_ENTERED: SignedDuration = SignedDuration::from_secs(10);

#[derive(Default)]
pub struct CallList {
    /// The first call in sight.
    top: usize,
    /// Leaves out the calls that other desks have.
    pub only_mine: bool,
    /// The calls in sight, each with when it took its row from another.
    rows: Vec<(CallId, Changed)>,
}

impl CallList {
    /// Up and down are the list's only while it `is_in_sight`.
    pub fn press(
        &mut self,
        action: Action,
        model: &Model,
        is_in_sight: bool,
    ) -> Option<Vec<Request>> {
        Some(vec![match action {
            Action::Move(0, down) if is_in_sight && model.selection.focus == Focus::Calls => {
                self.step(model, down.into())
            }
            Action::NextWaiting => next_waiting(model),
            Action::Search => open(Search::default()),
            Action::NewCall if model.calls.mode == Mode::Replay => request::say_over(),
            Action::NewCall => open(NewCall::default()),
            Action::Mine if !model.calls.is_in_hall() => request::say_no_hall(),
            Action::Mine => {
                self.only_mine = !self.only_mine;
                return Some(Vec::new());
            }
            _ => return None,
        }])
    }

    pub fn click(&self, row: usize, model: &Model) -> Option<Request> {
        let (call, shifted) = self.rows.get(row)?;
        Some(if shifted.is_unseen(model.time.real) {
            say(t("The list has just moved. Click again."))
        } else {
            Request::Select(Some(*call))
        })
    }

    /// Only the operator's own act takes the selection from a call (safety rule 7).
    pub fn receive(&self, record: &Record, model: &Model) -> Option<Request> {
        let (calls, selected) = (&model.calls, model.selection.call);
        let is_just_entered = calls.was_entered_here(record)
            && model.time.now.duration_since(record.at) < JUST_ENTERED;
        Some(match record.event {
            Event::Arrived { call, .. } if is_just_entered || selected.is_none() => {
                Request::Select(Some(call))
            }
            Event::BetterFix { call, .. }
                if selected.is_none() && calls.waits_with_better_fix(call) =>
            {
                Request::Select(Some(call))
            }
            Event::Acted { call, act: Act::Close }
                if selected == Some(call)
                    && (calls.is_own(record) || calls.mode == Mode::Replay) =>
            {
                self.beside(call, 1, model).map_or(Request::Select(None), Request::MoveOn)
            }
            _ => return None,
        })
    }

    pub fn first(&self, model: &Model) -> Option<CallId> {
        self.listed(model).next().map(|call| call.id)
    }

    pub fn keep_selection_in_sight(&mut self, model: &Model, rows: usize) {
        let (rows, index) = (rows.max(1), self.selected_row(model).unwrap_or(self.top));
        let last_top = self.listed(model).count().saturating_sub(rows);
        self.top = self.top.clamp(index.saturating_sub(rows - 1), index).min(last_top);
        let in_sight = self.listed(model).skip(self.top).take(rows).enumerate();
        let in_sight = in_sight.map(|(row, call)| match self.rows.get(row) {
            Some(before) if before.0 == call.id => *before,
            Some(_) => (call.id, Changed::at(model.time.real)),
            None => (call.id, Changed::default()),
        });
        self.rows = in_sight.collect();
    }

    pub fn pane<'a>(&self, model: &'a Model) -> call_list::CallList<'a> {
        let Model { look, ref keys, ref calls, ref atlas, ref time, ref selection, .. } = *model;
        let (&Self { top, only_mine, .. }, listed) = (self, self.listed(model).collect());
        call_list::CallList {
            look,
            keys,
            calls,
            atlas,
            now: time.now,
            listed,
            selected: selection.call,
            top,
            only_mine,
        }
    }

    /// An open call that is selected is never left out, so that it does not vanish under the operator.
    fn listed<'a>(&self, model: &'a Model) -> impl Iterator<Item = &'a Call> + use<'a> {
        let (calls, only_mine) = (&model.calls, self.only_mine);
        calls.desk.open_calls().filter(move |call| {
            !only_mine
                || Some(call.id) == model.selection.call
                || calls.attention(call).is_some()
                || calls.desk.other_holder(call, Some(&calls.name)).is_none()
        })
    }

    fn selected_row(&self, model: &Model) -> Option<usize> {
        self.listed(model).position(|call| Some(call.id) == model.selection.call)
    }

    fn step(&self, model: &Model, down: isize) -> Request {
        let from = model.selection.call;
        let to = match self.selected_row(model) {
            Some(row) => self.listed(model).nth(row.saturating_add_signed(down)).map(|it| it.id),
            None => from.map_or(self.first(model), |gone| self.beside(gone, down, model)),
        };
        Request::Select(to.or(from))
    }

    /// The neighbour of a call that is not listed; on its other side if there is none on this.
    fn beside(&self, gone: CallId, down: isize, model: &Model) -> Option<CallId> {
        let ids = || self.listed(model).map(|call| call.id);
        let (above, below) =
            (ids().take_while(|id| *id < gone).last(), ids().find(|id| *id > gone));
        if down > 0 { below.or(above) } else { above.or(below) }
    }
}

fn next_waiting(model: &Model) -> Request {
    let waiting = || model.calls.waiting().map(|(call, _)| call.id);
    match waiting().find(|id| Some(*id) > model.selection.call).or(waiting().next()) {
        Some(id) => Request::Select(Some(id)),
        None => say(t("No call is waiting.")),
    }
}
