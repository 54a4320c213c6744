//! The key that reads the settings again, and what came of it.

use super::request::{Request, hold, open, say};
use crate::console::dialogs::Page;
use crate::console::keymap::Action;
use crate::console::model::Model;
use crate::console::{Effect, Mode, Reloaded};
use crate::text::t;

/// It waits like any key that asks nothing, should a site give it a letter.
pub fn press(action: Action, model: &Model) -> Option<Vec<Request>> {
    (action == Action::Reload).then(|| match model.calls.mode {
        Mode::Live => {
            hold(t("Reading the settings again."), |_| vec![Request::Effect(Effect::Reload)])
        }
        Mode::Exercise { .. } | Mode::Replay => {
            vec![say(t("Only a live desk reads its settings again."))]
        }
    })
}

/// The reason is on the page of the links, which is opened unless that would put another dialog away.
pub fn tell(outcome: Reloaded, has_dialog: bool) -> Vec<Request> {
    let notice = match outcome {
        Reloaded::All => return vec![say(t("The new settings are in use."))],
        Reloaded::InPart => t("The new settings are in use, but some need a restart."),
        Reloaded::Not => t("The new settings are wrong, so the old are kept."),
    };
    let page = (!has_dialog).then(|| open(Page::details(None)));
    page.into_iter().chain([say(notice)]).collect()
}
