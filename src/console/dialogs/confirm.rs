//! A question before an act that is hard to undo. Only `y`, or `j` for ja, says yes, so a held
//! Enter cannot.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::text::Line;

use super::{Dialog, Panel, Then, is_cancel};
use crate::console::keymap::Key;
use crate::console::look::Tone;
use crate::console::{Console, Effect};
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
    fn panel(&self, console: &Console, (width, _): (usize, usize)) -> Panel {
        let look = console.model.look;
        let mut lines = look.wrap((" ", Tone::Inherit), &self.question, Tone::Strong, width);
        lines.extend([Line::default(), look.hints(self.hints().iter().copied())]);
        Panel { title: self.title.clone(), lines, ..Panel::default() }
    }

    fn press(&mut self, key: KeyEvent, console: &mut Console) -> Then {
        let pressed = Key::from(key);
        if matches!(pressed, Key::Plain(KeyCode::Char('y' | 'j')))
            || pressed == Key::Control('c') && self.effects == [Effect::Quit]
        {
            console.effects.append(&mut self.effects);
        } else if pressed != Key::Plain(KeyCode::Char('n')) && !is_cancel(key) {
            return Then::Stay;
        }
        Then::Close
    }

    fn hints(&self) -> &'static [(&'static str, &'static str)] {
        if Language::current() == Language::Swedish {
            &[("j", "yes"), ("n", "no")]
        } else {
            &[("y", "yes"), ("n", "no")]
        }
    }
}
