//! A position's figures. They never appear without its uncertainty, confidence and age (safety
//! rule 2).

use jiff::Timestamp;
use ratatui::text::Line;

use crate::console::{Look, Tone};
use crate::desk::{Call, ReceivedFix};
use crate::position::{Format, LatLon, Warning, words};
use crate::text::t;

/// Each with its format's name (safety rule 8).
pub fn coordinates(
    look: Look,
    formats: &[Format],
    point: LatLon,
    width: usize,
) -> Vec<Line<'static>> {
    let mut lines = Vec::new();
    for written in Format::write_each(formats, point) {
        let figures = look.span(&format!(" {}", written.figures), Tone::Strong);
        match width
            .min(46)
            .checked_sub(figures.width() + 1)
            .filter(|room| *room >= written.name.chars().count())
        {
            Some(room) => {
                lines.push(figures + look.span(&format!(" {:>room$}", written.name), Tone::Dim))
            }
            None => lines.extend([
                figures.into(),
                look.line(&[("   ", Tone::Dim), (written.name, Tone::Dim)]),
            ]),
        }
    }
    lines
}

/// " ±1.0 km  ████████░░ 80 %  12 s old", on as many lines as it takes.
pub fn quality(
    look: Look,
    call: &Call,
    shown: &ReceivedFix,
    now: Timestamp,
    width: usize,
) -> Vec<Line<'static>> {
    let or_warn = |is_good, tone| if is_good { tone } else { Tone::Warn };
    let confidence = match shown.fix.confidence {
        Some(percent) => {
            let filled = usize::from(percent / 10).min(10);
            let words = format!(" {percent} % {}", if width >= 60 { t("confidence") } else { "" });
            look.line(&[
                (&"█".repeat(filled), Tone::Good),
                (&"░".repeat(10 - filled), Tone::Rule),
                (words.trim_end(), Tone::Strong),
            ])
        }
        None if shown.is_stated() => Line::default(),
        None => look.line(&[(t("confidence not stated"), Tone::Warn)]),
    };
    let is_fresh = shown.measured().is_some() && !call.is_stale(shown, now);
    let parts = [
        look.line(&[(
            &words::accuracy(shown.reach_m),
            or_warn(shown.reach_m.is_some(), Tone::Strong),
        )]),
        confidence,
        look.line(&[(&shown.age_in_words(now), or_warn(is_fresh, Tone::Inherit))]),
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

/// The status line already tells of an exercise, and of a network whose clock is off.
pub fn warnings(call: &Call, shown: &ReceivedFix, now: Timestamp) -> Vec<String> {
    let mut warnings = call.plain_warnings(shown, now);
    let clock = call.clock_warning(shown).filter(|_| !shown.fix.source.is_handset());
    warnings.retain(|it| *it != Warning::Simulated.to_string() && Some(it) != clock.as_ref());
    warnings
}
