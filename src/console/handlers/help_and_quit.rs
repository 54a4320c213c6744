//! The keys for the help, all details, and quitting.

use super::request::{Request, hold, open, say};
use crate::console::dialogs::{Confirm, Page};
use crate::console::keymap::Action;
use crate::console::model::Model;
use crate::console::{Effect, Mode, quitting_notice};
use crate::text::{plural, t, tr};

/// Only a key that `is_lone` may quit without a question.
pub fn press(action: Action, model: &Model, is_lone: bool) -> Option<Vec<Request>> {
    Some(vec![match action {
        Action::Help => open(Page::help()),
        Action::Details => open(Page::details(model.selection.call)),
        Action::Quit if is_lone && live_calls(model) == 0 => {
            return Some(hold(quitting_notice(), quit_unasked));
        }
        Action::Quit => ask_to_quit(model),
        _ => return None,
    }])
}

fn live_calls(Model { calls, .. }: &Model) -> usize {
    if calls.mode == Mode::Replay { 0 } else { calls.desk.open_calls().len() }
}

fn quit_unasked(model: &Model) -> Vec<Request> {
    vec![match live_calls(model) {
        0 => Request::Effect(Effect::Quit),
        _ => say(t("A call has come, so Pejl stays open.")),
    }]
}

fn ask_to_quit(model @ Model { calls, links, .. }: &Model) -> Request {
    let open_calls = live_calls(model);
    let count = plural!(open_calls, "{} open call", "{} open calls");
    let question = if open_calls == 0 {
        t("Quit Pejl?").into()
    } else if !calls.is_in_hall() {
        tr!("Quit with {}? Positioning then stops.", count)
    } else if links.states.values().all(|link| link.is_ok()) {
        tr!("Quit with {}? Yours are then flagged for others to take.", count)
    } else {
        t("This desk is cut off, so its latest notes would be lost. Quit?").into()
    };
    open(Confirm::new(t("Quit"), &question, "quits", [Effect::Quit]))
}
