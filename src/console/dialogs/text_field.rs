//! One line of text being typed.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::text::Line;
use unicode_width::UnicodeWidthStr;

use crate::console::keymap::Key;
use crate::console::look::{Look, Tone};
use crate::text;

/// Phone apps wrap a copied number in direction marks and spaces without width.
const INVISIBLE: [char; 8] = [
    '\u{200b}', '\u{200e}', '\u{202a}', '\u{202c}', '\u{202d}', '\u{2066}', '\u{2069}', '\u{feff}',
];

/// Holds at most `LIMIT` characters.
#[derive(Debug, Default)]
pub struct Field<const LIMIT: usize> {
    before: String,
    after: String,
    is_cut: bool,
}

impl<const LIMIT: usize> Field<LIMIT> {
    pub fn text(&self) -> String {
        format!("{}{}", self.before, self.after).trim().into()
    }

    /// Whether some of what was entered found no room. That holds until the field is emptied.
    pub fn is_cut(&self) -> bool {
        self.is_cut
    }

    pub fn insert(&mut self, text: &str) {
        let room = LIMIT.saturating_sub(self.before.chars().chain(self.after.chars()).count());
        let text = text::clean(&text.replace(INVISIBLE, ""));
        self.is_cut |= text.chars().count() > room;
        self.before.extend(text.chars().take(room));
    }

    pub fn press(&mut self, key: KeyEvent) {
        let Self { before, after, .. } = self;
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
        self.is_cut &= !(self.before.is_empty() && self.after.is_empty());
    }

    /// The label and the field, scrolled to keep the cursor in sight; and the cursor's column.
    pub fn line(&self, look: Look, label: &str, width: usize) -> (Line<'static>, usize) {
        let label = look.span(label, Tone::Dim);
        let (room, before) = (width.saturating_sub(label.width()), look.fit(&self.before));
        let starts = before.char_indices().rev().map(|(at, _)| at);
        let start = starts.take_while(|at| before[*at..].width() + 2 <= room).last();
        let before = &before[start.unwrap_or(before.len())..];
        let cursor = label.width() + before.width();
        (label + look.column(&format!("{before}{}", self.after), room, Tone::Selected), cursor)
    }
}

#[cfg(test)]
mod tests {
    use crossterm::event::KeyModifiers;

    use super::*;

    #[test]
    fn a_field_knows_that_it_was_cut_until_it_is_emptied() {
        let mut field = Field::<9>::default();
        field.insert("59.3 18.0");
        assert!(!field.is_cut());
        field.insert("686");
        field.press(KeyCode::Backspace.into());
        assert!(field.is_cut());
        field.press(KeyEvent::new(KeyCode::Char('u'), KeyModifiers::CONTROL));
        assert!(!field.is_cut());
    }
}
