//! Writing a note on a call.

use crossterm::event::{KeyCode, KeyEvent};

use super::field::Field;
use super::{Dialog, Panel, Then, is_cancel};
use crate::console::Console;
use crate::desk::{Act, CallId, MAX_NOTE_CHARS};

pub struct Note {
    call: CallId,
    field: Field<MAX_NOTE_CHARS>,
}

impl Note {
    pub fn new(call: CallId) -> Self {
        Self { call, field: Field::default() }
    }
}

impl Dialog for Note {
    fn panel(&self, console: &Console, (width, _): (usize, usize)) -> Panel {
        let caller = console.desk.call(self.call).map_or("", |call| call.caller());
        let (line, cursor) = self.field.line(console.look, " ", width);
        let is_full = self.field.text().chars().count() >= MAX_NOTE_CHARS;
        let footer = if is_full {
            format!("a note ends at {MAX_NOTE_CHARS} characters")
        } else {
            String::new()
        };
        Panel {
            title: format!("Note on {caller}"),
            lines: vec![line],
            cursor: Some((cursor, 0)),
            footer,
        }
    }

    fn press(&mut self, key: KeyEvent, console: &mut Console) -> Then {
        if key.code == KeyCode::Enter && !self.field.text().is_empty() {
            console.act(self.call, Act::Note(self.field.text()));
        }
        self.field.press(key);
        if key.code == KeyCode::Enter || is_cancel(key) { Then::Close } else { Then::Stay }
    }

    fn paste(&mut self, text: &str, _: &mut Console) -> Then {
        self.field.insert(text);
        Then::Stay
    }

    fn width(&self) -> u16 {
        76
    }

    fn hints(&self) -> &'static [(&'static str, &'static str)] {
        &[("Enter", "save"), ("Esc", "cancel")]
    }
}
