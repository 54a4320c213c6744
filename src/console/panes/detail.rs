//! The selected call: who is calling, and then as much about the position as there is room for.

use ratatui::text::Line;

use crate::console::Console;
use crate::console::keymap::Action;
use crate::console::look::Tone;
use crate::desk::{self, Call, Origin};
use crate::position::words;
use crate::text::{t, tr};

/// The caller has this many rows, so that the coordinates are always in the same place.
const CALLER_ROWS: usize = 3;

impl Console {
    pub(super) fn detail(&self, width: usize, rows: usize) -> Vec<Line<'static>> {
        let look = self.model.look;
        let Some(call) = self.model.call() else {
            let mut lines = vec![look.rule(t("Links"), ("", Tone::Dim), width)];
            lines.extend(self.link_lines(width));
            return lines;
        };
        let with_line = |state: String| match call.line {
            Some((desk::Line::Ringing, _)) => format!("{}, {state}", t("ringing")),
            Some((desk::Line::Answered, _)) => format!("{}, {state}", t("answered")),
            None => state,
        };
        let state = match (call.hung_up, &call.taken_by) {
            _ if self.model.calls.desk.call(call.id).is_none() => {
                (t("EARLIER CALL; Esc leaves").into(), Tone::Alert)
            }
            (Some(at), _) => (
                tr!("ended {} ago", words::duration(self.model.time.now.duration_since(at))),
                Tone::Warn,
            ),
            (_, Some(desk)) => (with_line(tr!("taken by {}", desk)), Tone::Dim),
            (_, None) => (with_line(t("not taken").into()), Tone::Bad),
        };
        let mut lines = vec![look.rule(t("Call"), (&state.0, state.1), width)];
        lines.extend(self.caller_lines(call, width));
        lines.push(self.position_title(call, width));

        let mut paragraphs = self.position_paragraphs(call, self.model.shown(), width);
        let room = rows.saturating_sub(CALLER_ROWS + 1);
        let length = |paragraphs: &[(u8, Vec<Line>)]| {
            paragraphs.iter().map(|(_, lines)| lines.len()).sum::<usize>()
        };
        let mut gravest_left_out = None;
        while length(&paragraphs) + usize::from(gravest_left_out.is_some()) > room
            && !paragraphs.is_empty()
        {
            let least = (0..paragraphs.len()).max_by_key(|index| paragraphs[*index].0).unwrap_or(0);
            gravest_left_out = Some(paragraphs.remove(least).0);
        }
        lines.extend(paragraphs.into_iter().flat_map(|(_, lines)| lines));
        let key = self.model.keys.key(Action::Details);
        lines.extend(gravest_left_out.map(|rank| match rank {
            ..=super::position::WARNING => {
                look.line(&[(" ! ", Tone::Bad), (&tr!("More warnings: press {}", key), Tone::Bad)])
            }
            _ => look.hints([(key, "shows more")]),
        }));
        lines
    }

    pub(in crate::console) fn caller_lines(
        &self,
        call: &Call,
        width: usize,
    ) -> [Line<'static>; CALLER_ROWS] {
        let (look, site, setup) = (self.model.look, self.model.calls.desk.site(), &call.setup);
        let number_tone = if setup.a_number.is_some() { Tone::Strong } else { Tone::Warn };
        let restricted = if setup.restricted { t("restricted") } else { "" };

        let network = call.network.as_deref().and_then(|name| site.network(name));
        let split = setup.gt.as_ref().map(|gt| {
            site.networks
                .iter()
                .filter_map(|network| network.split(gt))
                .max()
                .unwrap_or(("", gt.digits()))
        });
        let (series, rest) = split.unwrap_or(("", t("none")));
        let name = match network {
            Some(network) if network.cell_based => {
                (tr!("{}, by cell", network.name), Tone::Inherit)
            }
            Some(network) => (network.name.clone(), Tone::Inherit),
            None => (t("network unknown").into(), Tone::Warn),
        };
        let gap = if series.is_empty() { "" } else { " " };
        let mut gt = look.line(&[
            (" GT ", Tone::Dim),
            (series, Tone::Strong),
            (gap, Tone::Inherit),
            (rest, Tone::Inherit),
            ("  ", Tone::Inherit),
        ]);
        gt.push_span(look.column(&name.0, width.saturating_sub(gt.width()), name.1));

        let roamer = setup.a_number.as_ref().filter(|number| number.is_foreign(site.home));
        let past = self.model.calls.earlier_calls(call);
        let last = call.earlier.last().copied().max(past.first().map(|call| call.arrived));
        let before = last.map(|last| match call.earlier.len().max(past.len()) {
            1 => tr!("Called before, at {}", self.model.time.format(last)),
            times => tr!("Called {} times before, last {}", times, self.model.time.format(last)),
        });
        let notable = [
            before,
            roamer
                .map(|number| tr!("Roamer: {}", number.country().unwrap_or(t("unknown country")))),
        ];
        let notable = notable.into_iter().flatten().collect::<Vec<_>>().join(". ");
        let third = match (&call.origin, &setup.called) {
            _ if !notable.is_empty() => (notable, Tone::Warn),
            (Origin::Recording, called) => (
                tr!(
                    "Recorded call to {}",
                    called.as_ref().map_or("?".into(), |it| site.called.in_words(it))
                ),
                Tone::Dim,
            ),
            (Origin::Report(_), _) => (
                tr!("Reported at {}; no call yet", self.model.time.format(call.connected)),
                Tone::Warn,
            ),
            (Origin::Hand { .. }, _) => {
                (tr!("Entered by hand at {}", self.model.time.format(call.connected)), Tone::Dim)
            }
            (_, Some(called)) => (
                tr!(
                    "Called {} at {}",
                    site.called.in_words(called),
                    self.model.time.format(call.connected)
                ),
                Tone::Dim,
            ),
            (_, None) => (tr!("Called at {}", self.model.time.format(call.connected)), Tone::Dim),
        };
        [
            look.line(&[
                (" ", Tone::Inherit),
                (call.caller(), number_tone),
                ("  ", Tone::Inherit),
                (restricted, Tone::Warn),
            ]),
            gt,
            look.column(&format!(" {}", third.0), width, third.1).into(),
        ]
    }

    pub(in crate::console) fn link_lines(&self, width: usize) -> Vec<Line<'static>> {
        let mut lines = Vec::new();
        for link in self.links() {
            lines.push(
                self.model
                    .look
                    .line(&[(&format!(" {} ", link.name), Tone::Strong), (&link.state, link.tone)]),
            );
            lines.extend(link.explanation.iter().flat_map(|text| {
                self.model.look.wrap(("   ", Tone::Dim), text, Tone::Inherit, width)
            }));
        }
        lines
    }
}
