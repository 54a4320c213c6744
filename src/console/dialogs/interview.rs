//! Asking the caller in an exercise, with what they have answered so far.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::{Dialog, Kind, Outcome, Panel, choice, stepped};
use crate::console::keymap::{Action, Key};
use crate::console::look::Tone;
use crate::console::model::Model;
use crate::console::questions::{Told, Topic};
use crate::desk::{Call, CallId};
use crate::text::{t, tr};

pub struct Interview {
    call: CallId,
    index: usize,
}

impl Interview {
    /// At the first question that has not been asked.
    pub fn new(call: &Call, model: &Model) -> Self {
        let first = Self { call: call.id, index: 0 };
        let is_unasked = |topic: &Topic| first.answers(*topic, model).next().is_none();
        Self { index: Topic::ALL.iter().position(is_unasked).unwrap_or(0), ..first }
    }

    fn answers<'a>(
        &self,
        topic: Topic,
        model: &'a Model,
    ) -> impl Iterator<Item = &'a Told> + use<'a> {
        let call = self.call;
        model.calls.told.iter().filter(move |it| (it.call, it.topic) == (call, topic))
    }

    fn has_hung_up(&self, model: &Model) -> bool {
        model.find(self.call).is_none_or(|call| call.hung_up.is_some())
    }
}

impl Dialog for Interview {
    fn panel(&self, model: &Model, (width, rows): (usize, usize)) -> Panel {
        let look = model.look;
        let block = |(index, topic): (usize, Topic)| -> Vec<Line> {
            let answers = self.answers(topic, model);
            let answers = answers.flat_map(|it| {
                look.wrap(("     – ", Tone::Dim), t(&it.words), Tone::Strong, width)
            });
            [choice(look, topic.question(), index == self.index, width)]
                .into_iter()
                .chain(answers)
                .collect()
        };
        let blocks = Vec::from_iter(Topic::ALL.into_iter().enumerate().map(block));
        let up_to_selected: usize = blocks[..=self.index].iter().map(Vec::len).sum();
        Panel {
            title: tr!("Ask {}", model.find(self.call).map(Call::caller).unwrap_or_default()),
            lines: blocks.concat().split_off(up_to_selected.saturating_sub(rows)),
            footer: if self.has_hung_up(model) { t("HUNG UP") } else { "" }.into(),
            cursor: None,
        }
    }

    fn press(&mut self, key: KeyEvent, model: &Model, _: Rect) -> Outcome {
        match model.keys.action(key) {
            // What the caller has named is checked on the map next.
            Some(action @ (Action::GoTo | Action::Position | Action::NextWaiting)) => {
                return Outcome::Perform(action);
            }
            _ if Key::from(key).writes() => return Outcome::Close,
            _ => self.index = stepped(self.index, key, Topic::ALL.len()),
        }
        if key.code != KeyCode::Enter || self.has_hung_up(model) {
            return Outcome::unless_cancelled(key);
        }
        let topic = Topic::ALL[self.index];
        self.index = (self.index + 1) % Topic::ALL.len();
        Outcome::Ask(self.call, topic)
    }

    fn hints(&self) -> &'static [(&'static str, &'static str)] {
        &[("↑ ↓", "select"), ("Enter", "ask, or ask again"), ("Esc", "back")]
    }

    fn kind(&self) -> Kind {
        Kind::Choice
    }

    fn width(&self) -> u16 {
        70
    }
}
