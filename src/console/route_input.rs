//! Gives each key and click to the handler or the dialog that it is for, and does what that asks.

use crossterm::event::{KeyEvent, MouseButton, MouseEvent, MouseEventKind};

use super::dialogs::{Dialog, Outcome};
use super::handlers::{Request, appearance, call, help_and_quit, history, reload, request};
use super::keymap::{Action, Key};
use super::model::Model;
use super::state::{Changed, Focus, JournalSearch};
use super::{Console, Effect, Mode};
use crate::desk::{Act, Call};
use crate::text::t;

impl Console {
    pub(super) fn obey(&mut self, key: KeyEvent) -> Vec<Request> {
        let (action, layout) = (self.model.keys.action(key), self.layout());
        match action {
            // Nobody can see what a key would do.
            _ if !layout.fits && action != Some(Action::Quit) && self.dialog.is_none() => {
                Vec::new()
            }
            Some(Action::Repaint) => vec![Request::Effect(Effect::Repaint)],
            _ if self.dialog.is_some() => {
                self.with_dialog(|dialog, model| dialog.press(key, model, layout.body))
            }
            Some(action) => self.perform(action),
            None if matches!(Key::from(key), Key::Plain(_)) => {
                vec![request::say(t("That key does nothing here. ? lists the keys."))]
            }
            None => Vec::new(),
        }
    }

    /// The first handler that knows the key gets it.
    fn perform(&mut self, action: Action) -> Vec<Request> {
        let Model { selection, calls, .. } = &mut self.model;
        if (action, selection.focus) == (Action::Back, Focus::Calls) {
            selection.from_journal = None;
            let is_open = |id| calls.desk.call(id).is_some_and(|call| call.closed.is_none());
            if selection.call.is_some_and(|id| !is_open(id)) && calls.mode != Mode::Replay {
                return vec![Request::Select(self.list.first(&self.model))];
            }
        }
        let (model, area) = (&self.model, self.layout().map);
        let is_lone =
            self.guard.is_alone() && !model.selection.moved_on.may_be_unseen(model.time.real);
        history::press(action, model)
            .or_else(|| self.list.press(action, model, !self.map.is_full))
            .or_else(|| self.map.press(action, model, area))
            .or_else(|| {
                appearance::press(action, model, || self.map.view(model, area).centre.into())
            })
            .or_else(|| self.undo.press(action, model))
            .or_else(|| reload::press(action, model))
            .or_else(|| help_and_quit::press(action, model, is_lone))
            .unwrap_or_else(|| call::press(action, model, self.map.pin(model), is_lone))
    }

    pub(super) fn point(&mut self, mouse: MouseEvent) -> Option<Request> {
        let layout = self.layout();
        if mouse.kind == MouseEventKind::Down(MouseButton::Left)
            && layout.list.contains((mouse.column, mouse.row).into())
            && layout.lists_calls(self.model.selection.focus)
        {
            self.list.click((mouse.row - layout.list.y).into(), &self.model)
        } else {
            self.map.point(mouse, &self.model, layout.map)
        }
    }

    pub(super) fn with_dialog(
        &mut self,
        work: impl FnOnce(&mut dyn Dialog, &Model) -> Outcome,
    ) -> Vec<Request> {
        let Some(mut dialog) = self.dialog.take() else { return Vec::new() };
        match work(dialog.as_mut(), &self.model) {
            Outcome::Stay => vec![Request::Open(dialog)],
            Outcome::Search(query) => {
                self.model.calls.by_text = JournalSearch::new(query.clone());
                let search = query.map(Effect::Search).map(Request::Effect);
                search.into_iter().chain([Request::Open(dialog)]).collect()
            }
            Outcome::Ask(call, topic) => {
                vec![Request::Effect(Effect::Ask(call, topic)), Request::Open(dialog)]
            }
            Outcome::Close => Vec::new(),
            Outcome::Declined => vec![request::say(t("Nothing was done. Only Enter says yes."))],
            Outcome::Ignored => vec![
                Request::Open(dialog),
                request::say(t("That key does nothing here. Esc goes back.")),
            ],
            Outcome::Do(effects) => effects.into_iter().map(Request::Effect).collect(),
            Outcome::Show(call) => self.show(*call),
            Outcome::Mark(found) => vec![self.map.go_to(found, &self.model)],
            Outcome::Position { call, kind, after } => {
                let first = after.map(|act| request::act(&call, act));
                first.into_iter().chain([call::position(&call, kind, &self.model)]).collect()
            }
            Outcome::Perform(action) => self.perform(action),
        }
    }

    /// A closed call that the desk still has is reopened.
    fn show(&mut self, call: Call) -> Vec<Request> {
        let mut requests = vec![Request::Select(Some(call.id))];
        match self.model.calls.desk.call(call.id) {
            Some(_) if call.closed.is_some() => requests.push(request::act(&call, Act::Reopen)),
            Some(_) => {}
            None => {
                requests.push(Request::Effect(Effect::Shown(call.id)));
                self.model.selection.from_journal = Some(call);
            }
        }
        requests
    }

    /// An effect is for whoever runs the console to carry out.
    pub(super) fn grant(&mut self, request: Request) -> Option<Effect> {
        match request {
            Request::Effect(effect) => return Some(effect),
            Request::Say(notice) => self.notice = Some((notice, self.model.time.real)),
            Request::Hold(deed) => self.guard.hold(deed),
            Request::Defer(deed) => self.guard.defer(deed),
            Request::Open(dialog) => self.dialog = Some(dialog),
            Request::Select(call) => self.model.selection.select(call),
            Request::MoveOn(call) => {
                self.model.selection.select(Some(call));
                self.model.selection.moved_on = Changed::at(self.model.time.real);
            }
            Request::Focus(focus) => self.model.selection.focus = focus,
            Request::LeaveFullMap => self.map.is_full = false,
            Request::Look(look) => self.model.look = look,
            Request::Formats(formats) => self.model.formats = formats,
        }
        None
    }
}
