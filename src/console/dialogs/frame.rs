//! The box that a dialog is drawn in.

use ratatui::Frame;
use ratatui::layout::{Constraint, Rect};
use ratatui::symbols::border;
use ratatui::text::Line;
use ratatui::widgets::{Block, Clear};

use super::{Dialog, Panel};
use crate::console::look::Tone;
use crate::console::model::Model;
use crate::console::panes::put;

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

pub fn draw(dialog: &dyn Dialog, model: &Model, body: Rect, frame: &mut Frame) {
    let (look, size) = (model.look, room(dialog, body));
    let Panel { title, lines, cursor, footer } = dialog.panel(model, size);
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

/// The columns and rows within a dialog's border and right margin.
pub fn room(dialog: &dyn Dialog, body: Rect) -> (usize, usize) {
    (dialog.width().min(body.width).saturating_sub(3).into(), body.height.saturating_sub(2).into())
}
