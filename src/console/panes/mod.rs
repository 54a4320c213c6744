//! Draws the console. Each pane turns the state into lines, and changes nothing.

mod alert;
mod call_list;
mod caption;
mod detail;
mod figures;
mod history;
mod key_bar;
mod map;
mod position;
mod remarks;
mod status;

use ratatui::Frame;
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Rect};
use ratatui::text::Line;
use ratatui::widgets::Widget;

use super::layout::{Layout, SMALLEST};
use super::look::Tone;
use super::{Console, Focus};
use crate::text::{plural, tr};

impl Console {
    pub(super) fn paint(&self, frame: &mut Frame) {
        let layout = self.layout_of(frame.area());
        let buffer = frame.buffer_mut();
        buffer.set_style(buffer.area, self.model.look.tone(Tone::Page));
        if layout.fits {
            self.draw_panes(&layout, buffer);
        } else {
            self.draw_too_small(buffer);
        }
        self.draw_dialog(layout.body, frame);
    }

    fn draw_panes(&self, layout: &Layout, buffer: &mut Buffer) {
        put([self.status(layout.status.width.into())], layout.status, buffer);
        if self.lists_calls(layout) {
            titled(|width, rows| self.call_list(width, rows), layout.list, buffer);
        } else {
            titled(|width, rows| self.history(width, rows), layout.list, buffer);
        }
        titled(|width, rows| self.detail(width, rows), layout.detail, buffer);
        titled(|width, rows| self.history(width, rows), layout.history, buffer);
        put(std::iter::repeat(self.model.look.line(&[("│", Tone::Rule)])), layout.divider, buffer);
        self.draw_map(layout, buffer);
        put(self.summary(layout.summary.width.into()), layout.summary, buffer);
        if let Some(alert) = self.alert(layout.alert.width.into()) {
            layout.alert.positions().for_each(|at| buffer[at].reset());
            put([alert], layout.alert, buffer);
        }
        buffer.set_style(layout.caption, self.model.look.tone(Tone::Selected));
        put(
            self.caption(layout.caption.width.into(), layout.caption.height.into()),
            layout.caption,
            buffer,
        );
        put([self.key_bar(layout.keys.width.into())], layout.keys, buffer);
    }

    /// Where the history has no pane of its own, it borrows the list's.
    pub(super) fn lists_calls(&self, layout: &Layout) -> bool {
        !(matches!(self.model.selection.focus, Focus::History(_)) && layout.history.is_empty())
    }

    fn draw_too_small(&self, buffer: &mut Buffer) {
        let Rect { width, height, .. } = buffer.area;
        let waiting = self.model.calls.waiting().count();
        let texts = [
            (self.model.calls.banner().map(|[short, _]| short.into()), Tone::Exercise),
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
            Some(self.model.look.wrap(("", tone), &text?, tone, width.into()))
        };
        let lines: Vec<Line> =
            texts.into_iter().filter_map(wrap).flatten().map(Line::centered).collect();
        let area = buffer.area.centered_vertically(Constraint::Length(lines.len() as u16));
        put(lines, area, buffer);
    }
}

pub fn put<'a>(lines: impl IntoIterator<Item = Line<'a>>, area: Rect, buffer: &mut Buffer) {
    area.rows().zip(lines).for_each(|(row, line)| line.render(row, buffer));
}

/// A pane whose first line, its title, goes in the row above it.
fn titled(lines: impl FnOnce(usize, usize) -> Vec<Line<'static>>, area: Rect, buffer: &mut Buffer) {
    if !area.is_empty() {
        let lines = lines(area.width.into(), area.height.into());
        put(lines, Rect { y: area.y - 1, height: area.height + 1, ..area }, buffer);
    }
}
