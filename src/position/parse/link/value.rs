//! The values within a link: its parts, degrees as a program writes them, and a search's text.

use crate::position::LatLon;
use crate::position::parse::plain_text;
use crate::position::parse::reading::Reading;
use crate::position::parse::typography::is_decimal;
use crate::position::parse::unreadable::Unreadable;

/// The parts of a link's path, query and fragment alike, percent-decoded.
pub fn parts(link: &str) -> Vec<String> {
    let parts =
        link.split(['/', '?', '#', '!']).flat_map(|it| form_urlencoded::parse(it.as_bytes()));
    parts
        .map(|(key, value)| if value.is_empty() { key.into() } else { format!("{key}={value}") })
        .collect()
}

/// Signed degrees. Without decimals they are cut off, or have a decimal comma, so are refused.
pub fn point(lat: &str, lon: &str) -> Result<LatLon, Unreadable> {
    if [lat, lon] == ["0", "0"] {
        return Err(Unreadable::Placeholder);
    }
    let degrees = |text: &str| {
        let text = text.trim();
        let is_plain = is_decimal(text.strip_prefix(['-', '+']).unwrap_or(text));
        text.parse().ok().filter(|_| is_plain && text.contains('.'))
    };
    let (lat, lon) = degrees(lat).zip(degrees(lon)).ok_or(Unreadable::LinkWithoutPlace)?;
    Ok(LatLon::new(lat, lon))
}

/// A latitude and a longitude, and after them only what has a letter: a zoom such as 15z, or a name.
pub fn pair(value: &str) -> Result<LatLon, Unreadable> {
    match value.split([',', '~', '_', ':']).collect::<Vec<_>>()[..] {
        [lat, lon, ref rest @ ..]
            if rest.iter().all(|it| it.is_empty() || it.contains(char::is_alphabetic)) =>
        {
            point(lat, lon)
        }
        _ => Err(Unreadable::LinkWithoutPlace),
    }
}

/// The coordinate that was searched for, or nothing for a name or an address.
pub fn search(value: &str) -> Result<Vec<LatLon>, Unreadable> {
    // A pin's label is written "label@lat,lon" or "lat,lon(label)".
    let value = value.rsplit_once('@').map_or(value, |(_, place)| place);
    let labelled = value.strip_suffix(')').and_then(|value| value.split_once('('));
    let value = labelled.map(|(place, _)| place).filter(|it| !it.is_empty()).unwrap_or(value);
    let value = value.strip_prefix("loc:").unwrap_or(value);
    if let Some(Ok(at)) = value.split_once(',').map(|(lat, lon)| point(lat, lon)) {
        return Ok(vec![at]);
    }
    let has_word = value.split(|c: char| !c.is_alphabetic()).any(|word| word.chars().count() > 2);
    match plain_text::read(value) {
        Ok(readings) => Ok(readings.iter().map(|Reading { at, .. }| *at).collect()),
        Err(_) if has_word || !value.contains(|c: char| c.is_ascii_digit()) => Ok(Vec::new()),
        Err(why) => Err(why),
    }
}
