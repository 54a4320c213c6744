//! The position in three lines, under a map that fills the screen.

use jiff::Timestamp;
use ratatui::text::{Line, Span};

use super::figures;
use crate::console::keymap::Action;
use crate::console::{Bindings, Look, Tone};
use crate::desk::{Call, ReceivedFix};
use crate::map::Atlas;
use crate::position::{Format, words};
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
    /// Who and where, how sure, and the figures.
    pub fn lines(&self, width: usize) -> Vec<Line<'static>> {
        let Some(call) = self.call.filter(|_| width > 0) else { return Vec::new() };
        let look = self.look;
        let who = look.line(&[
            (" ", Tone::Inherit),
            (call.caller(), Tone::Strong),
            ("   ", Tone::Inherit),
        ]);
        let Some(shown) = self.shown else {
            return vec![who + look.span(t("No position"), Tone::Warn)];
        };
        let place = figures::leading_place(self.atlas, call, shown, self.now).unwrap_or_default();
        let place = look.clauses(&place, width.saturating_sub(who.width() + 1), Tone::Strong);

        let [accuracy, age] = figures::accuracy_and_age(look, call, shown, self.now);
        let likelihood =
            look.span(&format!("  {}  ", words::likelihood(shown.fix.confidence)), Tone::Inherit);
        let how_sure = Line::from(vec![" ".into(), accuracy, likelihood, age]);

        let mut figures = Line::default();
        for written in Format::write_each(self.formats, shown.point) {
            // In brackets, so that a name is not taken for that of the next figures (safety rule 8).
            let name = format!(" ({})  ", written.name);
            let one = look.line(&[
                (" ", Tone::Dim),
                (&written.figures, Tone::Strong),
                (&name, Tone::Dim),
            ]);
            if figures.width() + one.width() <= width {
                figures.extend(one);
            }
        }
        let room = width.saturating_sub(how_sure.width());
        match self.warning(call, shown, room) {
            warning if warning.width() <= room => vec![who + place, how_sure + warning, figures],
            warning => vec![who + place, how_sure, figures + warning],
        }
    }

    /// A lone one in full if there is room, and otherwise their number.
    fn warning(&self, call: &Call, shown: &ReceivedFix, room: usize) -> Span<'static> {
        let mut warnings = figures::warnings(call, shown, self.now);
        warnings.extend(call.failure().map(|failure| failure.happened()));
        let lead = |words: &str, tone| self.look.span(&format!("  ! {words}"), tone);
        match &warnings[..] {
            [] => Span::default(),
            [only] if lead(only, Tone::Warn).width() <= room => lead(only, Tone::Warn),
            _ => {
                let count = plural!(warnings.len(), "{} warning", "{} warnings");
                lead(&format!("{count}: {}", self.keys.key(Action::Details)), Tone::Bad)
            }
        }
    }
}
