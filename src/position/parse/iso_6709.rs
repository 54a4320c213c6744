//! ISO 6709 annex H: `+591945.5+0180407.0+28/`, with signs or letters and an optional altitude.

use super::angle;
use super::reading::Reading;
use super::typography::is_decimal;
use super::unreadable::Unreadable;
use super::vocabulary::Axis;
use crate::position::LatLon;

/// Nothing, unless the text has this form, in which every field has its full width.
pub fn read(text: &str) -> Option<Result<Reading, Unreadable>> {
    let has_slash = text.ends_with('/');
    let text = text.strip_suffix('/').unwrap_or(text).trim_end_matches(';').replace(',', ".");
    let (north, lat, rest) = signed(&text, ['N', 'S'])?;
    let (east, lon, rest) = signed(rest, ['E', 'W'])?;
    let is_altitude = rest.strip_prefix(['+', '-']).is_some_and(is_decimal);
    let (lat, lon) = (angle::fixed_width(lat, Axis::North)?, angle::fixed_width(lon, Axis::East)?);
    // "N57E011-58" has minutes after its dash, and no altitude.
    let is_whole = rest.is_empty() || (is_altitude && (lon.fields > 1 || lon.decimals > 0));
    // Letters alone may as well be those of a grid, and a dash alone a separator.
    let is_only_iso = text.contains('+') || is_altitude || (has_slash && text.starts_with('-'));
    let is_alike = lat.fields == lon.fields && lat.decimals == lon.decimals;
    let at = LatLon::new(north * lat.degrees, east * lon.degrees);
    (is_whole && is_only_iso && is_alike).then(|| Ok(Reading::new(at, "ISO 6709")))
}

/// A sign or a letter as ±1, the digits after it, and the rest.
fn signed(text: &str, [positive, negative]: [char; 2]) -> Option<(f64, &str, &str)> {
    let (sign, text) = match text.strip_prefix(['+', positive]) {
        Some(text) => (1.0, text),
        None => (-1.0, text.strip_prefix(['-', negative])?),
    };
    let end = text.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(text.len());
    Some((sign, &text[..end], &text[end..]))
}
