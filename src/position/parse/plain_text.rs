//! Any coordinate but a link: sets names and brackets aside, and finds the form of what is left.

use super::names::{Named, PUNCTUATION};
use super::reading::Reading;
use super::unreadable::Unreadable;
use super::{brackets, figures, iso_6709, nmea, plus_code, squares, typography};

pub fn read(typed: &str) -> Result<Vec<Reading>, Unreadable> {
    let (named, text) = Named::take(&typography::plain(typed))?;
    let text = brackets::blanked(&text)?;
    // A point at the start is the decimal point of a number that has lost its degrees.
    let code = text.trim_start_matches([' ', ';', ':', ',', '=']).trim_end_matches(PUNCTUATION);
    let forms = [nmea::read, plus_code::read, iso_6709::read];
    if let Some(reading) = forms.iter().find_map(|read| read(code)) {
        named.require_degrees()?;
        return Ok(vec![reading?]);
    }
    squares::read(code, &named).unwrap_or_else(|| figures::read(&text, &named))
}
