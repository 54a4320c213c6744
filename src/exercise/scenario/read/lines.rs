//! What a caller says.

use super::fields::Field;
use crate::exercise::scenario::time::{meant_as_minutes, read_minutes};

/// Between two lines, unless the later has a time.
const PAUSE: f64 = 10.0;

/// Its seconds into the call, if they are given, and its words.
pub type Line = (Option<f64>, String);

pub fn timed<'a>(lines: impl IntoIterator<Item = &'a Line>) -> Vec<(f64, String)> {
    let timed = lines.into_iter().scan(-PAUSE, |last, (time, words)| {
        *last = time.unwrap_or(*last + PAUSE);
        Some((*last, words.clone()))
    });
    timed.collect()
}

/// It may start with its time, "0:20 …".
pub fn line(field: Field) -> Option<Line> {
    let line = field.text()?;
    let (first, rest) = line.split_once(' ').unwrap_or_default();
    if let Some(meant) = meant_as_minutes(first) {
        field.warn(format!("{first} will be read out; did you mean the time {meant}?"));
    }
    Some(read_minutes(first).map_or((None, line.clone()), |time| (Some(time), rest.into())))
}
