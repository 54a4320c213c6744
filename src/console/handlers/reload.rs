//! The key that reads the settings again, and what came of it.

use super::request::{Request, hold, say};
use crate::console::keymap::Action;
use crate::console::model::Model;
use crate::console::{Effect, Mode, Reloaded};
use crate::text::{t, tr};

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

pub fn tell(outcome: Reloaded, model: &Model) -> Request {
    let details = model.keys.key(Action::Details);
    say(match outcome {
        Reloaded::All => t("The new settings are in use.").into(),
        Reloaded::InPart => {
            tr!("The new settings are in use, but some need a restart. {} says which.", details)
        }
        Reloaded::Not => {
            tr!("The new settings are wrong, so the old are kept. {} says why.", details)
        }
    })
}
