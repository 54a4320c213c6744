//! One line of text being typed.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::text::Line;
use unicode_width::UnicodeWidthStr;

use crate::console::keymap::Key;
use crate::console::look::{Look, Tone};
use crate::text;

/// Holds at most `LIMIT` characters.
#[derive(Debug, Default)]
pub struct Field<const LIMIT: usize> {
    before: String,
    after: String,
}

impl<const LIMIT: usize> Field<LIMIT> {
    pub fn text(&self) -> String {
        format!("{}{}", self.before, self.after).trim().into()
    }

    pub fn insert(&mut self, text: &str) {
        let room = LIMIT.saturating_sub(self.before.chars().chain(self.after.chars()).count());
        // Phone apps wrap a copied number in direction marks.
        let text = text.replace(['\u{202a}', '\u{202c}', '\u{202d}', '\u{200e}'], "");
        self.before.extend(text::clean(&text).chars().take(room));
    }

    pub fn press(&mut self, key: KeyEvent) {
        let Self { before, after } = self;
        match (Key::from(key), key.code) {
            (Key::Control('u'), _) => before.clear(),
            (Key::Control('w'), _) => {
                before.truncate(before.trim_end().trim_end_matches(|c| c != ' ').len())
            }
            (Key::Control('h'), _) | (_, KeyCode::Backspace) => drop(before.pop()),
            (Key::Control('a'), _) | (_, KeyCode::Home) => {
                after.insert_str(0, &std::mem::take(before))
            }
            (Key::Control('e'), _) | (_, KeyCode::End) => before.push_str(&std::mem::take(after)),
            (Key::Control(_), _) => {}
            (_, KeyCode::Left) => before.pop().into_iter().for_each(|c| after.insert(0, c)),
            (_, KeyCode::Right) if !after.is_empty() => before.push(after.remove(0)),
            (_, KeyCode::Delete) if !after.is_empty() => drop(after.remove(0)),
            (_, KeyCode::Char(c)) => self.insert(c.encode_utf8(&mut [0; 4])),
            _ => {}
        }
    }

    /// The label and the field, scrolled to keep the cursor in sight; and the cursor's column.
    pub fn line(&self, look: Look, label: &str, width: usize) -> (Line<'static>, usize) {
        let label = look.span(label, Tone::Dim);
        let (room, before) = (width.saturating_sub(label.width()), look.fit(&self.before));
        let start =
            before.char_indices().map(|(at, _)| at).find(|at| before[*at..].width() + 2 <= room);
        let before = &before[start.unwrap_or(before.len())..];
        let cursor = label.width() + before.width();
        (label + look.column(&format!("{before}{}", self.after), room, Tone::Selected), cursor)
    }
}
