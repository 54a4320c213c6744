//! A position's figures. They never appear without its uncertainty, confidence and age (safety
//! rule 2).

use ratatui::text::Line;

use crate::console::Console;
use crate::console::keymap::Action;
use crate::console::look::Tone;
use crate::desk::{Call, ReceivedFix};
use crate::position::{Format, LatLon, words};
use crate::text::{plural, t};

impl Console {
    /// Each with its format's name (safety rule 8).
    pub(in crate::console) fn coordinates(
        &self,
        formats: &[Format],
        point: LatLon,
        width: usize,
    ) -> Vec<Line<'static>> {
        let mut lines = Vec::new();
        for written in Format::write_each(formats, point) {
            let figures = self.model.look.span(&format!(" {}", written.figures), Tone::Strong);
            match width
                .min(46)
                .checked_sub(figures.width() + 1)
                .filter(|room| *room >= written.name.chars().count())
            {
                Some(room) => lines.push(
                    figures + self.model.look.span(&format!(" {:>room$}", written.name), Tone::Dim),
                ),
                None => lines.extend([
                    figures.into(),
                    self.model.look.line(&[("   ", Tone::Dim), (written.name, Tone::Dim)]),
                ]),
            }
        }
        lines
    }

    /// " ±1.0 km  ████████░░ 80 %  12 s old", on as many lines as it takes.
    pub(super) fn quality(
        &self,
        call: &Call,
        shown: &ReceivedFix,
        width: usize,
    ) -> Vec<Line<'static>> {
        let look = self.model.look;
        let or_warn = |is_good, tone| if is_good { tone } else { Tone::Warn };
        let confidence = match shown.fix.confidence {
            Some(percent) => {
                let filled = usize::from(percent / 10).min(10);
                let words =
                    format!(" {percent} % {}", if width >= 60 { t("confidence") } else { "" });
                look.line(&[
                    (&"█".repeat(filled), Tone::Good),
                    (&"░".repeat(10 - filled), Tone::Rule),
                    (words.trim_end(), Tone::Strong),
                ])
            }
            None if shown.is_stated() => Line::default(),
            None => look.line(&[(t("confidence not stated"), Tone::Warn)]),
        };
        let is_fresh = shown.measured().is_some() && !call.is_stale(shown, self.model.time.now);
        let parts = [
            look.line(&[(
                &words::accuracy(shown.reach_m),
                or_warn(shown.reach_m.is_some(), Tone::Strong),
            )]),
            confidence,
            look.line(&[(
                &shown.age_in_words(self.model.time.now),
                or_warn(is_fresh, Tone::Inherit),
            )]),
        ];
        let mut lines: Vec<Line> = Vec::new();
        for part in parts.into_iter().filter(|part| part.width() > 0) {
            match lines.last_mut().filter(|line| line.width() + 2 + part.width() <= width) {
                Some(line) => line.extend(std::iter::once("  ".into()).chain(part.spans)),
                None => lines.push(std::iter::once(" ".into()).chain(part.spans).collect()),
            }
        }
        lines
    }

    /// Two lines under a map that fills the screen.
    pub(super) fn summary(&self, width: usize) -> Vec<Line<'static>> {
        let Some(call) = self.model.call().filter(|_| width > 0) else { return Vec::new() };
        let mut first = self.model.look.line(&[
            (" ", Tone::Inherit),
            (call.caller(), Tone::Strong),
            (" ", Tone::Inherit),
        ]);
        let Some(shown) = self.model.shown() else {
            first.push_span(self.model.look.span(&format!(" {}", t("no position")), Tone::Warn));
            return vec![first];
        };
        let fitting = self
            .coordinates(&self.model.formats, shown.point, 46)
            .into_iter()
            .take(if width >= 112 { 2 } else { 1 });
        first.extend(fitting.flat_map(|line| line.spans));
        let mut second =
            self.quality(call, shown, width.min(59)).into_iter().next().unwrap_or_default();
        let failure = call.failure().map(|failure| failure.happened());
        let warnings: Vec<String> = self.warnings(call, shown).into_iter().chain(failure).collect();
        let room = width.saturating_sub(second.width());
        second.push_span(match warnings.as_slice() {
            [] => self.model.look.column(
                &self
                    .model
                    .atlas
                    .whereabouts(&shown.fix.shape)
                    .first()
                    .map(|(_, said)| format!("  {said}"))
                    .unwrap_or_default(),
                room,
                Tone::Inherit,
            ),
            [only] if only.len() + 4 <= room => {
                self.model.look.column(&format!("  ! {only}"), room, Tone::Warn)
            }
            _ => self.model.look.column(
                &format!(
                    "  ! {}: {}",
                    plural!(warnings.len(), "{} warning", "{} warnings"),
                    self.model.keys.key(Action::Details)
                ),
                room,
                Tone::Bad,
            ),
        });
        vec![first, second]
    }
}
