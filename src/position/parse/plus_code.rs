//! Plus codes (Open Location Code), such as `9FFW83H9+PC`.

use super::reading::Reading;
use super::unreadable::Unreadable;
use crate::position::LatLon;
use crate::text::t;

const DIGITS: &str = "23456789CFGHJMPQRVWX";
/// The first ten digits are five pairs of latitude and longitude, in base 20.
const PAIRED: usize = 10;
/// Each further digit picks one of five rows and four columns.
const ROWS: usize = 5;
const COLUMNS: usize = 4;
const METRES_PER_DEGREE: f64 = 111_200.0;

/// Nothing, unless the text starts as a plus code.
pub fn read(text: &str) -> Option<Result<Reading, Unreadable>> {
    let (code, town) = text.split_once([' ', ',']).unwrap_or((text, ""));
    let (area, within) = code.split_once('+')?;
    let digits: Vec<usize> =
        area.chars().chain(within.chars()).map(|c| DIGITS.find(c)).collect::<Option<_>>()?;
    Some(match (area.len(), within.len()) {
        (0, _) => return None,
        (2 | 4 | 6, 2..) => Err(Unreadable::ShortPlusCode),
        (8, _) if !town.is_empty() => Err(Unreadable::not_understood(town)),
        (8, 0 | 2..=7) => Ok(decode(&digits)),
        _ => Err(Unreadable::not_understood(code)),
    })
}

fn decode(digits: &[usize]) -> Reading {
    let (paired, further) = digits.split_at(digits.len().min(PAIRED));
    let pairs =
        paired.as_chunks().0.iter().map(|&[row, column]| ([row, column], [DIGITS.len(); 2]));
    let cells = further.iter().map(|digit| ([digit / COLUMNS, digit % COLUMNS], [ROWS, COLUMNS]));
    // The first pair counts in steps of 20°.
    let (mut corner, mut size) = ([-90.0, -180.0], [400.0; 2]);
    for (index, count) in pairs.chain(cells) {
        for axis in 0..2 {
            size[axis] /= count[axis] as f64;
            corner[axis] += index[axis] as f64 * size[axis];
        }
    }
    let middle = LatLon::new(corner[0] + size[0] / 2.0, corner[1] + size[1] / 2.0);
    Reading::of_square(middle, t("plus code"), size[0] * METRES_PER_DEGREE)
}
