//! The open calls, oldest first.

use jiff::SignedDuration;
use ratatui::text::Line;

use crate::call::Ending;
use crate::console::Console;
use crate::console::look::Tone;
use crate::desk::{self, Call, Obstacle, Plan};
use crate::position::words;

/// From this width there is room for the network's name.
const WITH_NETWORK: usize = 74;

impl Console {
    pub(super) fn call_list(&self, width: usize, rows: usize) -> Vec<Line<'static>> {
        let count = self.desk.open_calls().len();
        let mut lines = vec![self.look.rule(&format!("Calls {count}"), ("", Tone::Dim), width)];
        let (above, below) = (self.list_top, count.saturating_sub(self.list_top + rows));
        for (row, call) in self.desk.open_calls().skip(above).take(rows).enumerate() {
            // In the rows, since the alert band may cover the title.
            let more = match row {
                0 if above > 0 => format!("↑{above}"),
                _ if row + 1 == rows && below > 0 => format!("↓{below}"),
                _ => String::new(),
            };
            let more = self.look.span(&more, Tone::Key);
            lines.push(
                self.call_row(call, Some(call.id) == self.selected, width - more.width()) + more,
            );
        }
        lines.extend(
            (count == 0)
                .then(|| self.look.line(&[(" No calls. n enters one by hand.", Tone::Dim)])),
        );
        lines
    }

    pub(in crate::console) fn call_row(
        &self,
        call: &Call,
        is_selected: bool,
        width: usize,
    ) -> Line<'static> {
        let look = self.look;
        let is_ringing = matches!(call.line, Some((desk::Line::Ringing, _)));
        let (state, state_tone) = match (call.hung_up, call.is_waiting()) {
            _ if call.closed => ("closed", Tone::Dim),
            (None, true) => ("NEW", Tone::Bad),
            (None, false) if is_ringing => ("ringing", Tone::Warn),
            (None, false) => ("taken", Tone::Inherit),
            (Some(_), is_waiting) => {
                match (call.ending == Some(Ending::Unseen), call.was_missed(), is_waiting) {
                    (true, _, true) => ("OVER?", Tone::Bad),
                    (true, _, false) => ("over?", Tone::Dim),
                    (_, true, true) => ("MISSED", Tone::Bad),
                    (_, true, false) => ("missed", Tone::Warn),
                    (.., true) => ("HUNG UP", Tone::Bad),
                    (.., false) => ("hung up", Tone::Dim),
                }
            }
        };
        let mut line = Line::from(vec![
            look.span(if is_selected { "▶" } else { " " }, Tone::Strong),
            look.span(if call.is_waiting() { "!" } else { " " }, Tone::Bad),
            look.span(
                &format!("{:>5} ", age(self.now.duration_since(call.arrived))),
                Tone::Inherit,
            ),
            look.column(
                call.caller(),
                18,
                if call.setup.a_number.is_some() { Tone::Strong } else { Tone::Warn },
            ),
            look.span(" ", Tone::Inherit),
            look.column(
                call.setup.gt.as_ref().map_or("no GT", |gt| gt.digits()),
                17,
                Tone::Inherit,
            ),
        ]);
        if width >= WITH_NETWORK {
            line.extend([
                look.column(call.network.as_deref().unwrap_or("?"), 9, Tone::Inherit),
                " ".into(),
            ]);
        }
        line.push_span(look.column(state, 8, state_tone));
        let (position, tone) = self.position_in_brief(call);
        line.push_span(look.column(&position, width.saturating_sub(line.width()), tone));
        line.style(look.tone(if is_selected { Tone::Selected } else { Tone::Inherit }))
    }

    fn position_in_brief(&self, call: &Call) -> (String, Tone) {
        let Some(headline) = call.headline() else {
            return match (call.failure(), self.desk.site().plan(call, self.now)) {
                (Some(failure), _) => (failure.label().into(), Tone::Bad),
                (_, Plan::Asking { .. } | Plan::Due { .. }) => ("asking".into(), Tone::Dim),
                (_, Plan::Blocked(Obstacle::UnknownNetwork)) => ("pick network".into(), Tone::Warn),
                (_, Plan::Blocked(_)) => ("cannot ask".into(), Tone::Bad),
                _ => ("not asked".into(), Tone::Warn),
            };
        };
        let accuracy =
            headline.reach_m.map_or("± unknown".into(), |reach| words::accuracy(Some(reach)));
        match call.failure() {
            _ if call.is_stale(headline, self.now) => (format!("{accuracy} old"), Tone::Warn),
            Some(_) => (format!("{accuracy} !"), Tone::Warn),
            None => (accuracy, Tone::Good),
        }
    }
}

/// "0:42", "59:59", "3h05".
fn age(age: SignedDuration) -> String {
    match age.as_secs().max(0) {
        s @ ..3_600 => format!("{}:{:02}", s / 60, s % 60),
        s @ ..360_000 => format!("{}h{:02}", s / 3_600, s / 60 % 60),
        s => format!("{}d", s / 86_400),
    }
}
