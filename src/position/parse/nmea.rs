//! A whole NMEA 0183 sentence from a GPS receiver: GGA, RMC or GLL.

use super::angle;
use super::reading::Reading;
use super::unreadable::Unreadable;
use super::vocabulary::Axis;
use crate::position::LatLon;
use crate::text::tr;

/// Where a kind of sentence has its fields, with its own name as field 0.
struct Layout {
    kind: &'static str,
    /// Followed by its letter, the longitude and that one's letter.
    latitude: usize,
    /// The field that says whether there is a fix, and the values that say so.
    status: (usize, &'static [&'static str]),
    /// Added in version 2.3, so it may be absent.
    mode: Option<usize>,
}

const LAYOUTS: [Layout; 3] = [
    Layout { kind: "GGA", latitude: 2, status: (6, &["1", "2", "3", "4", "5"]), mode: None },
    Layout { kind: "RMC", latitude: 3, status: (2, &["A"]), mode: Some(12) },
    Layout { kind: "GLL", latitude: 1, status: (6, &["A"]), mode: Some(7) },
];
/// Not valid, estimated, entered by hand and simulated.
const UNMEASURED_MODES: [&str; 4] = ["N", "E", "M", "S"];

/// Nothing, unless the text starts as one of these sentences.
pub fn read(text: &str) -> Option<Result<Reading, Unreadable>> {
    let sentence = text.strip_prefix('$').unwrap_or(text);
    let kind = sentence.split_once(',')?.0.get(2..)?;
    Some(position(sentence, LAYOUTS.iter().find(|layout| layout.kind == kind)?))
}

fn position(sentence: &str, layout: &Layout) -> Result<Reading, Unreadable> {
    if let Some(stray) = sentence.split(' ').skip(1).find(|word| !word.is_empty()) {
        return Err(Unreadable::not_understood(stray));
    }
    let (body, name) = match sentence.split_once('*') {
        Some((body, stated)) if stated == checksum(body) => (body, "NMEA".into()),
        Some(_) => return Err(Unreadable::Checksum),
        None => (sentence, tr!("{}, without a checksum", "NMEA")),
    };
    let field = |at: usize| body.split(',').nth(at).unwrap_or_default();
    let (status, valid) = layout.status;
    if !valid.contains(&field(status))
        || layout.mode.is_some_and(|mode| UNMEASURED_MODES.contains(&field(mode)))
    {
        return Err(Unreadable::NoFix);
    }
    let degrees = |at: usize, axis, letters: [&str; 2]| {
        let angle = angle::fixed_width(field(at), axis).filter(|angle| angle.fields == 2)?;
        let letter = letters.iter().position(|letter| *letter == field(at + 1))?;
        Some(if letter == 0 { angle.degrees } else { -angle.degrees })
    };
    let lat = degrees(layout.latitude, Axis::North, ["N", "S"]);
    let lon = degrees(layout.latitude + 2, Axis::East, ["E", "W"]);
    let (lat, lon) = lat.zip(lon).ok_or_else(|| Unreadable::NotIn("NMEA".into()))?;
    Ok(Reading::new(LatLon::new(lat, lon), name))
}

fn checksum(body: &str) -> String {
    format!("{:02X}", body.bytes().fold(0, |sum, byte| sum ^ byte))
}
