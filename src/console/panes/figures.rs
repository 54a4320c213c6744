//! A position's figures. They never appear without its uncertainty, confidence and age (safety
//! rule 2).

use jiff::Timestamp;
use ratatui::text::{Line, Span};

use crate::console::{Look, Tone};
use crate::desk::{Call, Doubt, ReceivedFix};
use crate::map::Atlas;
use crate::position::{Format, LatLon, Warning, words};
use crate::text::{self, t, tr};

/// The most telling words for where a fix is.
pub fn place(atlas: &Atlas, received: &ReceivedFix) -> Option<String> {
    atlas.whereabouts(&received.fix.shape).into_iter().next().map(|(_, place)| place)
}

/// The same for the fix that is shown. It is read first, so it must not look settled when it is not.
pub fn leading_place(
    atlas: &Atlas,
    call: &Call,
    shown: &ReceivedFix,
    now: Timestamp,
) -> Option<String> {
    let place = place(atlas, shown)?;
    Some(match call.doubt(shown, now) {
        Some(Doubt::Disputed(rival)) => format!("{}: {place}", shown.name_beside(rival)),
        Some(Doubt::Stale) => tr!("OLD: {}", place),
        None => text::capitalised(&place),
    })
}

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

/// "±1.0 km   12 s old", and under it "████████░░ 80 % likely inside the area".
pub fn quality(
    look: Look,
    call: &Call,
    shown: &ReceivedFix,
    now: Timestamp,
    width: usize,
) -> Vec<Line<'static>> {
    let [accuracy, age] = accuracy_and_age(look, call, shown, now);
    let mut lines = if 1 + accuracy.width() + 3 + age.width() <= width {
        vec![Line::from(vec![" ".into(), accuracy, "   ".into(), age])]
    } else {
        [accuracy, age].map(|span| Span::raw(" ") + span).into()
    };
    lines.extend(match shown.fix.confidence {
        Some(percent) => Some(confidence_bar(look, percent, call.is_stale(shown, now), width)),
        None if shown.is_stated() => None,
        None => Some(look.line(&[(" ", Tone::Warn), (t("confidence not stated"), Tone::Warn)])),
    });
    lines
}

pub fn accuracy_and_age(
    look: Look,
    call: &Call,
    shown: &ReceivedFix,
    now: Timestamp,
) -> [Span<'static>; 2] {
    let or_warn = |is_good| if is_good { Tone::Strong } else { Tone::Warn };
    let is_fresh = shown.measured().is_some() && !call.is_stale(shown, now);
    [
        look.span(&words::accuracy(shown.reach_m), or_warn(shown.reach_m.is_some())),
        look.span(&shown.age_in_words(now), or_warn(is_fresh)),
    ]
}

fn confidence_bar(look: Look, percent: u8, is_stale: bool, width: usize) -> Line<'static> {
    let filled = usize::from(percent / 10).min(10);
    let with_words = |words: String| {
        look.line(&[
            (" ", Tone::Inherit),
            (&"█".repeat(filled), if is_stale { Tone::Warn } else { Tone::Good }),
            (&"░".repeat(10 - filled), Tone::Rule),
            (" ", Tone::Inherit),
            (&words, Tone::Inherit),
        ])
    };
    if is_stale {
        return with_words(tr!("{} % likely inside back then", percent));
    }
    Some(with_words(tr!("{} % likely that the phone is inside the area", percent)))
        .filter(|line| line.width() <= width)
        .unwrap_or_else(|| with_words(tr!("{} % likely inside the area", percent)))
}

/// The status line already tells of an exercise, and of a network whose clock is off.
pub fn warnings(call: &Call, shown: &ReceivedFix, now: Timestamp) -> Vec<String> {
    let mut warnings = call.plain_warnings(shown, now);
    let clock = call.clock_warning(shown).filter(|_| !shown.fix.source.is_handset());
    warnings.retain(|it| *it != Warning::Simulated.to_string() && Some(it) != clock.as_ref());
    warnings
}
