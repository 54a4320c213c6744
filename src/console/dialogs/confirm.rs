//! A question before an act that is hard to undo. Only `y`, or `j` for ja, says yes, so a held
//! Enter cannot.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::{Dialog, Outcome, Panel};
use crate::console::Effect;
use crate::console::keymap::Key;
use crate::console::look::Tone;
use crate::console::model::Model;
use crate::text::Language;

pub struct Confirm {
    title: String,
    question: String,
    effects: Vec<Effect>,
}

impl Confirm {
    pub fn new(title: &str, question: &str, effects: impl Into<Vec<Effect>>) -> Self {
        Self { title: title.into(), question: question.into(), effects: effects.into() }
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
        let pressed = Key::from(key);
        if matches!(pressed, Key::Plain(KeyCode::Char('y' | 'j')))
            || pressed == Key::Control('c') && self.effects == [Effect::Quit]
        {
            Outcome::Do(std::mem::take(&mut self.effects))
        } else if pressed == Key::Plain(KeyCode::Char('n')) {
            Outcome::Close
        } else {
            Outcome::unless_cancelled(key)
        }
    }

    fn hints(&self) -> &'static [(&'static str, &'static str)] {
        if Language::current() == Language::Swedish {
            &[("j", "yes"), ("n", "no")]
        } else {
            &[("y", "yes"), ("n", "no")]
        }
    }
}
