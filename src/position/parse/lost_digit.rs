//! A Swedish grid pair that has lost a digit passes for a Polish, a British or a local one.

use super::metres::Metres;
use super::reading::Reading;
use crate::position::Grid;
use crate::text::tr;

const SIX_DIGITS: std::ops::Range<f64> = 1e5..1e6;
/// What a Swedish northing begins with.
const MILLIONS: [f64; 2] = [6e6, 7e6];

/// Whether the pair starts as a Swedish northing does, but with six digits. X and Y are the Polish
/// grid's own letters, so they speak for it.
pub fn is_likely(metres: Metres) -> bool {
    (6e5..8e5).contains(&metres.values[0])
        && metres.pair.is_north_first() != Some(false)
        && !metres.pair.has_x_or_y()
}

/// The places in a Swedish national grid that the pair gives with a digit put back at either end.
pub fn guesses(metres: Metres, grid: Grid) -> Vec<Reading> {
    let [first, second] = metres.values;
    let are_short = metres.values.map(|value| SIX_DIGITS.contains(&value));
    let lost_last = [
        (are_short[0], [first * 10.0, second]),
        (are_short[1], [first, second * 10.0]),
        (are_short == [true; 2], [first * 10.0, second * 10.0]),
    ];
    let lost_first = MILLIONS.map(|millions| (are_short[0], [first + millions, second]));
    let place = |(is_possible, values): (bool, [f64; 2])| {
        is_possible.then(|| Metres { values, ..metres }.in_grid(grid))?
    };
    let last = lost_last.into_iter().filter_map(place);
    let first = lost_first.into_iter().filter_map(place);
    last.map(|it| Reading::new(it.at, tr!("{}, if a last digit is lost", it.name)))
        .chain(first.map(|it| Reading::new(it.at, tr!("{}, if the first digit is lost", it.name))))
        .collect()
}
