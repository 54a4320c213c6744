//! The list of calls: which are in it, which is selected, and the keys that find or add one.

use super::request::{self, Request, open, say};
use crate::console::Mode;
use crate::console::dialogs::{NewCall, Search};
use crate::console::keymap::Action;
use crate::console::model::Model;
use crate::console::panes::call_list;
use crate::console::state::Focus;
use crate::desk::{Act, Call, CallId, Event, Record};
use crate::text::t;

#[derive(Clone, Copy, Default)]
pub struct CallList {
    /// The first call in sight.
    top: usize,
    /// Leaves out the calls that other desks have.
    pub only_mine: bool,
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
        self.listed(model).nth(self.top + row).map(|call| Request::Select(Some(call.id)))
    }

    /// No news takes the selection from a call that is still open (safety rule 7).
    pub fn receive(&self, record: &Record, model: &Model) -> Option<Request> {
        let (calls, selected) = (&model.calls, model.selection.call);
        Some(Request::Select(match record.event {
            Event::Arrived { call, .. } if calls.was_entered_here(record) || selected.is_none() => {
                Some(call)
            }
            Event::BetterFix { call, .. }
                if selected.is_none() && calls.waits_with_better_fix(call) =>
            {
                Some(call)
            }
            Event::Acted { call, act: Act::Close } if selected == Some(call) => {
                let next = self.listed(model).find(|open| open.id > call);
                next.or(self.listed(model).last()).map(|call| call.id)
            }
            _ => return None,
        }))
    }

    pub fn first(&self, model: &Model) -> Option<CallId> {
        self.listed(model).next().map(|call| call.id)
    }

    pub fn keep_selection_in_sight(&mut self, model: &Model, rows: usize) {
        let (rows, index) = (rows.max(1), self.selected_row(model).unwrap_or(0));
        let last_top = self.listed(model).count().saturating_sub(rows);
        self.top = self.top.min(last_top).clamp(index.saturating_sub(rows - 1), index);
    }

    pub fn pane<'a>(&self, model: &'a Model) -> call_list::CallList<'a> {
        let Model { look, ref keys, ref calls, ref atlas, ref time, ref selection, .. } = *model;
        let (Self { top, only_mine }, listed) = (*self, self.listed(model).collect());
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

    /// The selected call is never left out, so that it does not vanish under the operator.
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
        let row = self.selected_row(model).map_or(0, |row| row.saturating_add_signed(down));
        Request::Select(self.listed(model).nth(row).or(model.call()).map(|call| call.id))
    }
}

fn next_waiting(model: &Model) -> Request {
    let waiting = || model.calls.waiting().map(|(call, _)| call.id);
    match waiting().find(|id| Some(*id) > model.selection.call).or(waiting().next()) {
        Some(id) => Request::Select(Some(id)),
        None => say(t("No call is waiting.")),
    }
}
