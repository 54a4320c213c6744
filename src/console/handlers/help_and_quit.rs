//! The keys for the help, all details, and quitting.

use super::request::{Request, open};
use crate::console::Effect;
use crate::console::dialogs::{Confirm, Page};
use crate::console::keymap::Action;
use crate::console::model::Model;
use crate::text::{plural, t, tr};

pub fn press(action: Action, model: &Model) -> Option<Vec<Request>> {
    Some(vec![match action {
        Action::Help => open(Page::help()),
        Action::Details => open(Page::details(model.selection.call)),
        Action::Quit => quit(model),
        _ => return None,
    }])
}

fn quit(Model { calls, links, .. }: &Model) -> Request {
    let count = match calls.desk.open_calls().len() {
        0 => return Request::Effect(Effect::Quit),
        count => plural!(count, "{} open call", "{} open calls"),
    };
    let question = if !calls.is_in_hall() {
        tr!("Quit with {}? Positioning then stops.", count)
    } else if links.states.values().all(|link| link.is_ok()) {
        tr!("Quit with {}? Yours are then flagged for others to take.", count)
    } else {
        t("This desk is cut off, so its latest notes would be lost. Quit?").into()
    };
    open(Confirm::new(t("Quit"), &question, [Effect::Quit]))
}
