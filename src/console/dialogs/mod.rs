//! Dialogs. One lies over the panes, and never over the status line or the alert band.

mod confirm;
mod go_to;
mod help;
mod menu;
mod new_call;
mod note;
mod page;
mod raw;
mod search;
mod text_field;

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::Frame;
use ratatui::layout::{Constraint, Rect};
use ratatui::symbols::border;
use ratatui::text::Line;
use ratatui::widgets::{Block, Clear};

pub use confirm::Confirm;
pub use go_to::GoTo;
pub use menu::Menu;
pub use new_call::NewCall;
pub use note::NoteOrReason;
pub use page::Page;
pub use search::Search;

use super::Console;
use super::keymap::Key;
use super::look::{Look, Tone};
use super::panes::put;

const ASCII_BORDER: border::Set = border::Set {
    top_left: "+",
    top_right: "+",
    bottom_left: "+",
    bottom_right: "+",
    vertical_left: "|",
    vertical_right: "|",
    horizontal_top: "-",
    horizontal_bottom: "-",
};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Then {
    Stay,
    Close,
}

#[derive(Default)]
pub struct Panel {
    pub title: String,
    pub lines: Vec<Line<'static>>,
    /// The column and line of the text cursor.
    pub cursor: Option<(usize, usize)>,
    pub footer: String,
}

pub trait Dialog {
    /// Its content for at most this many columns and rows.
    fn panel(&self, console: &Console, size: (usize, usize)) -> Panel;

    fn press(&mut self, key: KeyEvent, console: &mut Console) -> Then;

    fn hints(&self) -> &'static [(&'static str, &'static str)];

    /// The columns that it would like.
    fn width(&self) -> u16 {
        62
    }

    fn paste(&mut self, _text: &str, _console: &mut Console) -> Then {
        Then::Stay
    }
}

impl Console {
    pub(super) fn open(&mut self, dialog: impl Dialog + 'static) {
        self.dialog = Some(Box::new(dialog));
    }

    pub(super) fn with_dialog(&mut self, work: impl FnOnce(&mut dyn Dialog, &mut Self) -> Then) {
        if let Some(mut dialog) = self.dialog.take()
            && work(dialog.as_mut(), self) == Then::Stay
        {
            self.dialog.get_or_insert(dialog);
        }
    }

    pub(super) fn draw_dialog(&self, body: Rect, frame: &mut Frame) {
        let Some(dialog) = &self.dialog else { return };
        let (look, size) = (self.model.look, room(dialog.as_ref(), body));
        let Panel { title, lines, cursor, footer } = dialog.panel(self, size);
        let area = body.centered(
            Constraint::Length(size.0 as u16 + 3),
            Constraint::Length(lines.len().min(size.1) as u16 + 2),
        );
        let spaced = |text: &str, tone| {
            look.span(&if text.is_empty() { String::new() } else { format!(" {text} ") }, tone)
        };
        let block = Block::bordered()
            .border_set(if look.ascii { ASCII_BORDER } else { border::ROUNDED })
            .border_style(look.tone(Tone::Dim))
            .title(spaced(&title, Tone::Title))
            .title_bottom(Line::from(spaced(&footer, Tone::Warn)).right_aligned())
            .style(look.tone(Tone::Dialog));
        let inner = block.inner(area);
        frame.render_widget(Clear, area);
        frame.render_widget(block, area);
        put(lines, inner, frame.buffer_mut());
        let cursor = cursor.map(|(col, row)| (inner.x + col as u16, inner.y + row as u16));
        cursor
            .filter(|at| inner.contains((*at).into()))
            .into_iter()
            .for_each(|at| frame.set_cursor_position(at));
    }
}

/// The columns and rows within a dialog's border and right margin.
fn room(dialog: &dyn Dialog, body: Rect) -> (usize, usize) {
    (dialog.width().min(body.width).saturating_sub(3).into(), body.height.saturating_sub(2).into())
}

fn is_cancel(key: KeyEvent) -> bool {
    matches!(key.into(), Key::Plain(KeyCode::Esc) | Key::Control('c'))
}

/// A place in a list, moved by the up and down keys.
fn stepped(index: usize, key: KeyEvent, count: usize) -> usize {
    let index = match key.code {
        KeyCode::Up => index.saturating_sub(1),
        KeyCode::Down => index + 1,
        _ => index,
    };
    index.min(count.saturating_sub(1))
}

fn choice(look: Look, text: &str, is_selected: bool, width: usize) -> Line<'static> {
    let (mark, tone) = if is_selected { ("▶", Tone::Selected) } else { (" ", Tone::Inherit) };
    look.column(&format!(" {mark} {text}"), width, tone).into()
}
