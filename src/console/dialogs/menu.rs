//! One choice about a call: which network, what kind of position, or which desk.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::Rect;

use super::{Dialog, Kind, Outcome, Panel, choice, stepped};
use crate::console::keymap::Key;
use crate::console::look::Tone;
use crate::console::model::Model;
use crate::desk::{Act, Call, CallId};
use crate::position::RequestKind;
use crate::text::{plural, t, tr};

pub struct Menu {
    call: CallId,
    title: String,
    entries: Vec<(String, Act)>,
    index: usize,
    then_position: bool,
}

impl Menu {
    pub fn networks(call: &Call, model: &Model, then_position: bool) -> Self {
        let networks = &model.calls.desk.site().networks;
        let entries = networks.iter().map(|network| {
            let series = network.gt_prefixes.iter().map(|prefix| format!("GT {prefix}"));
            let codes: Vec<String> =
                series.chain(network.plmn.iter().map(ToString::to_string)).collect();
            let state = model.calls.desk.health().network(&network.name).label();
            (
                format!("{:<14} {state:<12} {}", network.name, codes.join(", ")),
                Act::ChooseNetwork(network.name.clone()),
            )
        });
        let index = networks
            .iter()
            .position(|network| Some(&network.name) == call.network.as_ref())
            .unwrap_or(0);
        Self {
            index,
            then_position,
            ..Self::new(call, tr!("Network to ask about {}", call.caller()), entries)
        }
    }

    pub fn request_kinds(call: &Call) -> Self {
        let request_kinds = [
            (RequestKind::Precise, t("slower, and as exact as it can be")),
            (RequestKind::Quick, t("at once, and perhaps coarse")),
            (RequestKind::Current, t("as p asks")),
            (RequestKind::LastKnown, t("for a phone that cannot be reached")),
            (RequestKind::Initial, t("where the call began")),
        ];
        let entries = request_kinds.map(|(request_kind, words)| {
            (format!("{:<13} {words}", request_kind.label()), Act::Position(request_kind))
        });
        Self::new(call, tr!("Position {}", call.caller()), entries)
    }

    pub fn desks(call: &Call, model: &Model) -> Self {
        let others =
            model.calls.desk.health().desks().iter().filter(|desk| **desk != model.calls.name);
        let entries = others.map(|desk| {
            let load = model
                .calls
                .desk
                .open_calls()
                .filter(|call| call.taken_by.as_ref() == Some(desk))
                .count();
            (
                format!("{desk:<32} {}", plural!(load, "{} call", "{} calls")),
                Act::Give(desk.clone()),
            )
        });
        Self::new(call, tr!("Send {} to", call.caller()), entries)
    }

    fn new(call: &Call, title: String, entries: impl IntoIterator<Item = (String, Act)>) -> Self {
        Self {
            call: call.id,
            title,
            entries: entries.into_iter().collect(),
            index: 0,
            then_position: false,
        }
    }
}

impl Dialog for Menu {
    fn panel(&self, model: &Model, (width, rows): (usize, usize)) -> Panel {
        let lines = self
            .entries
            .iter()
            .enumerate()
            .map(|(index, (words, _))| choice(model.look, words, index == self.index, width));
        let none = self.entries.is_empty().then(|| {
            model.look.line(&[(" ", Tone::Dim), (t("There is no other desk."), Tone::Dim)])
        });
        let lines = lines.skip((self.index + 1).saturating_sub(rows)).chain(none).collect();
        Panel { title: self.title.clone(), lines, ..Panel::default() }
    }

    fn press(&mut self, key: KeyEvent, model: &Model, _: Rect) -> Outcome {
        if Key::from(key).writes() {
            return Outcome::Declined;
        }
        self.index = stepped(self.index, key, self.entries.len());
        let chosen = self.entries.get(self.index).filter(|_| key.code == KeyCode::Enter);
        let Some(((_, act), mut call)) = chosen.zip(model.calls.desk.call(self.call).cloned())
        else {
            return Outcome::unless_cancelled(key);
        };
        // A call that is positioned by itself is asked about as soon as it has a network.
        let is_automatic = model.calls.desk.site().is_repeating(&call) && call.hung_up.is_none();
        match act {
            Act::Position(kind) => {
                Outcome::Position { call: call.into(), kind: *kind, after: None }
            }
            Act::ChooseNetwork(name) if self.then_position && !is_automatic => {
                call.network = Some(name.clone());
                Outcome::Position {
                    call: call.into(),
                    kind: RequestKind::Current,
                    after: Some(act.clone()),
                }
            }
            act => Outcome::acts(self.call, [act.clone()]),
        }
    }

    fn hints(&self) -> &'static [(&'static str, &'static str)] {
        &[("↑ ↓", "select"), ("Enter", "choose"), ("Esc", "cancel")]
    }

    fn kind(&self) -> Kind {
        Kind::Choice
    }
}
