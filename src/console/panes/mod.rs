//! The panes. Each is given only what it draws, turns that into lines, and changes nothing.

pub mod alert;
pub mod call_list;
pub mod caller;
pub mod caption;
pub mod detail;
pub mod figures;
pub mod history;
pub mod key_bar;
pub mod links;
pub mod map;
pub mod next_step;
mod plan;
pub mod position;
mod rank;
mod remarks;
pub mod status;
pub mod summary;
mod table;
pub mod too_small;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;
use ratatui::widgets::Widget;

use crate::desk::{Call, DEFAULT_DESK_NAME};
use crate::text::t;

/// The default name follows the language on the screen, and is stored in English.
pub fn desk_name(name: &str) -> &str {
    if name == DEFAULT_DESK_NAME { t(DEFAULT_DESK_NAME) } else { name }
}

/// Who has closed a call.
pub fn closer(call: &Call) -> &str {
    call.closed_by.as_deref().map_or("Pejl", desk_name)
}

pub fn put<'a>(lines: impl IntoIterator<Item = Line<'a>>, area: Rect, buffer: &mut Buffer) {
    area.rows().zip(lines).for_each(|(row, line)| line.render(row, buffer));
}

/// A pane whose first line, its title, goes in the row above it.
pub fn titled(
    lines: impl FnOnce(usize, usize) -> Vec<Line<'static>>,
    area: Rect,
    buffer: &mut Buffer,
) {
    if !area.is_empty() {
        let lines = lines(area.width.into(), area.height.into());
        put(lines, Rect { y: area.y - 1, height: area.height + 1, ..area }, buffer);
    }
}
