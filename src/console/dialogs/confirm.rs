//! A question before an act that is hard to undo. Enter says yes, and any other key cancels.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::{Dialog, Kind, Outcome, Panel, is_cancel};
use crate::console::Effect;
use crate::console::keymap::Key;
use crate::console::look::Tone;
use crate::console::model::Model;

pub struct Confirm {
    title: String,
    question: String,
    hints: [(&'static str, &'static str); 2],
    effects: Vec<Effect>,
}

impl Confirm {
    /// `yes` says what Enter does.
    pub fn new(
        title: &str,
        question: &str,
        yes: &'static str,
        effects: impl Into<Vec<Effect>>,
    ) -> Self {
        let hints = [("Enter", yes), ("Esc", "cancel")];
        Self { title: title.into(), question: question.into(), hints, effects: effects.into() }
    }
}

impl Dialog for Confirm {
    fn panel(&self, model: &Model, (width, _): (usize, usize)) -> Panel {
        let look = model.look;
        let mut lines = look.wrap((" ", Tone::Inherit), &self.question, Tone::Strong, width);
        lines.extend([Line::default(), look.hints(self.hints().iter().copied())]);
        Panel { title: self.title.clone(), lines, ..Panel::default() }
    }

    fn press(&mut self, key: KeyEvent, _: &Model, _: Rect) -> Outcome {
        let quits_again = Key::from(key) == Key::Control('c') && self.effects == [Effect::Quit];
        if key.code == KeyCode::Enter || quits_again {
            Outcome::Do(std::mem::take(&mut self.effects))
        } else if is_cancel(key) {
            Outcome::Close
        } else {
            Outcome::Declined
        }
    }

    fn hints(&self) -> &[(&'static str, &'static str)] {
        &self.hints
    }

    fn kind(&self) -> Kind {
        Kind::Choice
    }
}
