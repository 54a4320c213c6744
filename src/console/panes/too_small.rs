//! What is shown in place of the panes in a terminal that is too small for them.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Rect};
use ratatui::text::Line;

use super::put;
use crate::console::layout::SMALLEST;
use crate::console::state::Calls;
use crate::console::{Look, Tone};
use crate::desk::Call;
use crate::text::{plural, tr};

pub fn draw(look: Look, calls: &Calls, selected: Option<&Call>, buffer: &mut Buffer) {
    let Rect { width, height, .. } = buffer.area;
    let waiting = calls.waiting().count();
    let texts = [
        (calls.banner(selected).map(|[short, _]| short.into()), Tone::Exercise),
        (
            (waiting > 0).then(|| plural!(waiting, "{} call waiting", "{} calls waiting")),
            Tone::Alert,
        ),
        (
            Some(tr!(
                "Too small: Pejl needs {}×{}, and this is {}×{}.",
                SMALLEST.0,
                SMALLEST.1,
                width,
                height
            )),
            Tone::Strong,
        ),
    ];
    let wrap = |(text, tone): (Option<String>, Tone)| {
        Some(look.wrap(("", tone), &text?, tone, width.into()))
    };
    let lines: Vec<Line> =
        texts.into_iter().filter_map(wrap).flatten().map(Line::centered).collect();
    let area = buffer.area.centered_vertically(Constraint::Length(lines.len() as u16));
    put(lines, area, buffer);
}
