//! Gives each pane what it draws, and puts it in its place.

use ratatui::Frame;
use ratatui::buffer::Buffer;

use super::Console;
use super::dialogs;
use super::layout::Layout;
use super::look::Tone;
use super::model::Model;
use super::panes::alert::Alert;
use super::panes::detail::Detail;
use super::panes::history::History;
use super::panes::key_bar::KeyBar;
use super::panes::links::{self, LinkState};
use super::panes::next_step::NextStep;
use super::panes::status::Status;
use super::panes::summary::Summary;
use super::panes::{caption, put, titled, too_small};
use super::state::Focus;
use crate::text::t;

impl Console {
    pub(super) fn paint(&self, frame: &mut Frame) {
        let (layout, model) = (self.layout_of(frame.area()), &self.model);
        let buffer = frame.buffer_mut();
        buffer.set_style(buffer.area, model.look.tone(Tone::Page));
        if layout.fits {
            let links = model.link_states();
            self.draw_calls(&layout, &links, buffer);
            self.draw_map(&layout, buffer);
            self.draw_bars(&layout, &links, buffer);
        } else {
            too_small::draw(model.look, &model.calls, model.call(), buffer);
        }
        if let Some(dialog) = &self.dialog {
            dialogs::draw(dialog.as_ref(), model, layout.body, frame);
        }
    }

    fn draw_calls(&self, layout: &Layout, links: &[LinkState], buffer: &mut Buffer) {
        let model = &self.model;
        let Model { look, ref time, ref selection, .. } = *model;
        let history = History { look, time, call: model.call(), focus: selection.focus };
        if layout.lists_calls(selection.focus) {
            let list = self.list.pane(model);
            titled(|width, rows| list.lines(width, rows), layout.list, buffer);
        } else {
            titled(|width, rows| history.lines(width, rows), layout.list, buffer);
        }
        let detail = |width, rows| match model.call() {
            Some(call) => Detail { call, shown: model.shown(), position: model.position_pane() }
                .lines(width, rows),
            None => [
                vec![look.rule(t("Networks and feeds"), ("", Tone::Dim), width)],
                links::lines(look, links, width - 1),
            ]
            .concat(),
        };
        titled(detail, layout.detail, buffer);
        if model.call().is_some() {
            titled(|width, rows| history.lines(width, rows), layout.history, buffer);
        }
        put(std::iter::repeat(look.line(&[("│", Tone::Rule)])), layout.divider, buffer);
    }

    fn draw_map(&self, layout: &Layout, buffer: &mut Buffer) {
        let model = &self.model;
        let Model { look, ref keys, ref formats, ref atlas, .. } = *model;
        self.map.pane(model, self.layout().map).draw(layout, buffer);
        let shown = model.shown();
        let summary =
            Summary { look, keys, formats, atlas, shown, now: model.time.now, call: model.call() };
        put(summary.lines(layout.summary.width.into()), layout.summary, buffer);
    }

    fn draw_bars(&self, layout: &Layout, links: &[LinkState], buffer: &mut Buffer) {
        let Model { look, ref keys, ref calls, ref time, ref selection, .. } = self.model;
        let (call, focus, width) = (self.model.call(), selection.focus, layout.status.width.into());
        put([Status { look, keys, calls, call, time, links }.line(width)], layout.status, buffer);

        let is_busy = self.dialog.is_some() || focus != Focus::Calls;
        let alert = Alert { look, keys, calls, call, is_busy }.line(width);
        let next_step = || NextStep { look, keys, calls, time }.line(call?);
        let gone = || Some(look.line(&[(" ", Tone::Warn), (&self.model.why_gone()?, Tone::Warn)]));
        put(alert.or_else(gone).or_else(next_step), layout.alert, buffer);

        buffer.set_style(layout.caption, look.tone(Tone::Selected));
        let caption =
            caption::lines(look, keys, &self.caption, width, layout.caption.height.into());
        put(caption, layout.caption, buffer);

        let key_bar = KeyBar {
            look,
            keys,
            focus,
            mode: calls.mode,
            notice: self.notice.as_ref().map(|(notice, _)| notice.as_str()),
            dialog_hints: self.dialog.as_ref().map(|dialog| dialog.hints()),
            is_mine: call.is_some_and(|call| calls.is_mine(call)),
            is_waiting: call.is_some_and(|call| calls.attention(call).is_some()),
            is_marked: call.is_some() && self.map.pin(&self.model).is_some(),
        };
        put([key_bar.line(width)], layout.keys, buffer);
    }
}
