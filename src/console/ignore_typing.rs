//! Puts each of the console's keys to the guard, and takes back what a stray word's first letters
//! did to the screen (safety rule 7).

use crossterm::event::{KeyCode, KeyEvent};

use super::Console;
use super::dialogs::Kind;
use super::guard::{Caution, Verdict, typing_notice};
use super::handlers::request::{Request, say, say_cancelled};
use super::keymap::Action;
use super::state::{Focus, ScreenBefore};

impl Console {
    pub(super) fn press(&mut self, key: KeyEvent) -> Vec<Request> {
        if self.dialog_kind() == Some(Kind::Field) {
            self.guard.end_run();
            return self.obey(key);
        }
        match self.guard.press(key, self.caution(key), self.model.time.real) {
            Verdict::Obey(held) => {
                self.remember_screen();
                let first = held.map(|deed| deed(&self.model)).unwrap_or_default();
                first.into_iter().chain(self.obey(key)).collect()
            }
            Verdict::Confirmed(deed) => deed(&self.model),
            Verdict::Cancelled => vec![say_cancelled()],
            Verdict::Typed => self.ignore_typing(),
        }
    }

    pub(super) fn paste(&mut self, text: &str) -> Vec<Request> {
        if self.dialog_kind() == Some(Kind::Field) {
            return self.with_dialog(|dialog, model| dialog.paste(text, model));
        }
        self.guard.paste(self.model.time.real);
        self.before = None;
        self.ignore_typing()
    }

    fn caution(&self, key: KeyEvent) -> Caution {
        let is_at_cursor = matches!(self.model.selection.focus, Focus::Cursor(_));
        match (self.model.keys.action(key), self.dialog_kind()) {
            (None, Some(Kind::Page)) if key.code == KeyCode::Char(' ') => Caution::Harmless,
            (None, _) => Caution::Unbound,
            // A hand-over waits to be recorded. "cpr" and "crash" are words, and "cc" is not.
            (Some(action), Some(Kind::Page))
                if self.guard.is_holding()
                    && !matches!(action, Action::Copy | Action::Quit | Action::Take) =>
            {
                Caution::Unbound
            }
            // These only put the dialog away. A letter has put a choice away before Enter comes.
            (_, Some(Kind::Choice)) | (Some(Action::Take | Action::Quit), Some(Kind::Page)) => {
                Caution::Harmless
            }
            (Some(Action::Take), _) if is_at_cursor => Caution::Harmless,
            (Some(action), _) => caution_for(action),
        }
    }

    fn remember_screen(&mut self) {
        let model = &self.model;
        if self.guard.is_alone() {
            self.before = Some(ScreenBefore {
                look: model.look,
                formats: model.formats.clone(),
                call: model.selection.call,
                focus: model.selection.focus,
                is_full_map: self.map.is_full,
                only_mine: self.list.only_mine,
                had_dialog: self.dialog.is_some(),
            });
        }
    }

    fn ignore_typing(&mut self) -> Vec<Request> {
        self.dialog.take_if(|dialog| dialog.kind() == Kind::Choice);
        if let Some(before) = self.before.take() {
            (self.model.look, self.model.formats) = (before.look, before.formats);
            (self.map.is_full, self.list.only_mine) = (before.is_full_map, before.only_mine);
            self.dialog.take_if(|_| !before.had_dialog);
            if self.model.selection.call == before.call {
                self.model.selection.focus = before.focus;
            }
        }
        vec![say(typing_notice())]
    }

    fn dialog_kind(&self) -> Option<Kind> {
        self.dialog.as_ref().map(|dialog| dialog.kind())
    }
}

fn caution_for(action: Action) -> Caution {
    use Action::*;
    match action {
        Take | Position | Copy | GoTo => Caution::Urgent,
        Close | Undo | HungUp | Quit | Repeat | Give | Network | PositionAs | Place | Note
        | Question | NewCall | Search | Reload => Caution::Lone,
        Move(..) | NextWaiting | Back | Mine | History | Details | Raw | Zoom(_) | Pan(..)
        | Fit | FullMap | Cursor | Format | Glyphs | Theme | Repaint | Help => Caution::Harmless,
    }
}
