//! The position in two lines, under a map that fills the screen.

use jiff::Timestamp;
use ratatui::text::Line;

use super::figures;
use crate::console::keymap::Action;
use crate::console::{Bindings, Look, Tone};
use crate::desk::{Call, ReceivedFix};
use crate::map::Atlas;
use crate::position::Format;
use crate::text::{plural, t};

pub struct Summary<'a> {
    pub look: Look,
    pub keys: &'a Bindings,
    pub formats: &'a [Format],
    pub atlas: &'a Atlas,
    pub now: Timestamp,
    pub call: Option<&'a Call>,
    pub shown: Option<&'a ReceivedFix>,
}

impl Summary<'_> {
    pub fn lines(&self, width: usize) -> Vec<Line<'static>> {
        let Some(call) = self.call.filter(|_| width > 0) else { return Vec::new() };
        let mut first = self.look.line(&[
            (" ", Tone::Inherit),
            (call.caller(), Tone::Strong),
            (" ", Tone::Inherit),
        ]);
        let Some(shown) = self.shown else {
            first.push_span(self.look.span(&format!(" {}", t("no position")), Tone::Warn));
            return vec![first];
        };
        let fitting = figures::coordinates(self.look, self.formats, shown.point, 46)
            .into_iter()
            .take(if width >= 112 { 2 } else { 1 });
        first.extend(fitting.flat_map(|line| line.spans));
        let mut second = figures::quality(self.look, call, shown, self.now, width.min(59))
            .into_iter()
            .next()
            .unwrap_or_default();
        let failure = call.failure().map(|failure| failure.happened());
        let warnings: Vec<String> =
            figures::warnings(call, shown, self.now).into_iter().chain(failure).collect();
        let room = width.saturating_sub(second.width());
        second.push_span(match warnings.as_slice() {
            [] => self.look.column(
                &self
                    .atlas
                    .whereabouts(&shown.fix.shape)
                    .first()
                    .map(|(_, said)| format!("  {said}"))
                    .unwrap_or_default(),
                room,
                Tone::Inherit,
            ),
            [only] if only.len() + 4 <= room => {
                self.look.column(&format!("  ! {only}"), room, Tone::Warn)
            }
            _ => self.look.column(
                &format!(
                    "  ! {}: {}",
                    plural!(warnings.len(), "{} warning", "{} warnings"),
                    self.keys.key(Action::Details)
                ),
                room,
                Tone::Bad,
            ),
        });
        vec![first, second]
    }
}
