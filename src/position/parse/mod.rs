//! Reads a typed or pasted coordinate with every character accounted for, or refuses it (safety
//! rule 8). Where there are several readings, all are given.

mod angle;
mod angle_pair;
mod brackets;
mod figures;
mod halves;
mod hemispheres;
mod iso_6709;
mod link;
mod lost_digit;
mod metres;
mod names;
mod nmea;
mod plain_text;
mod plus_code;
mod reading;
mod squares;
mod tokens;
mod typography;
mod unreadable;
mod vocabulary;

pub use reading::Reading;
pub use unreadable::Unreadable;

/// Room for a map link, which can run to several hundred characters.
pub const MAX_CHARS: usize = 2_000;
/// Readings this close together are one.
const SAME_PLACE_M: f64 = 1.0;

/// Whether the text is meant as a coordinate rather than as the name of a place.
pub fn is_attempt(typed: &str) -> bool {
    typed.contains(|c: char| c.is_ascii_digit() || c == '+') || link::find(typed).is_some()
}

/// At least one reading, and the most literal first.
pub fn read(typed: &str) -> Result<Vec<Reading>, Unreadable> {
    let typed = typography::visible(typed);
    let found = match link::find(&typed) {
        Some(start) => link::read(&typed, start)?,
        None => plain_text::read(&typed)?,
    };
    let (mut readings, mut why) = (Vec::<Reading>::new(), Unreadable::NoCoordinate);
    for reading in found {
        if !reading.at.is_on_earth() {
            why = Unreadable::OutOfRange;
        } else if reading.at.flaw().is_some() {
            return Err(Unreadable::Placeholder);
        } else if readings.iter().all(|known| known.at.distance_to(reading.at) > SAME_PLACE_M) {
            readings.push(reading);
        }
    }
    if readings.is_empty() { Err(why) } else { Ok(readings) }
}

#[cfg(test)]
mod tests;
