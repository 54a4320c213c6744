//! Two numbers of metres, and the place that they give in a grid.

use super::halves::{Half, Pair};
use super::reading::Reading;
use super::vocabulary::{Axis, Sign, Unit};
use crate::position::Grid;

/// No easting in Sweden is as large, and no northing as small.
const LEAST_NORTHING: f64 = 2e6;

#[derive(Debug, Clone, Copy)]
pub struct Metres<'a> {
    pub pair: &'a Pair,
    /// In the order that they were written.
    pub values: [f64; 2],
}

impl<'a> Metres<'a> {
    pub fn of(pair: &'a Pair) -> Option<Self> {
        Some(Self { pair, values: [value(&pair.0[0])?, value(&pair.0[1])?] })
    }

    pub fn in_grid(self, grid: Grid) -> Option<Reading> {
        let [first, second] = self.values;
        let is_north_first = self.pair.is_north_first().unwrap_or_else(|| {
            if first.max(second) >= LEAST_NORTHING {
                return first > second;
            }
            let is_y_first = self.pair.0[0].axis == Some(Axis::Y);
            grid.is_north_first() != is_y_first
        });
        let [north, east] = if is_north_first { [first, second] } else { [second, first] };
        Some(Reading::new(grid.unproject(north, east)?, grid.name()))
    }

    /// Both have six digits or more. Five may be right, but only a grid's name can vouch for it.
    pub fn is_full_length(self) -> bool {
        self.pair.0.iter().all(|half| whole_digits(half) >= 6)
    }

    /// As in "591945N", with no unit between. A lone letter between the halves may be the first's.
    pub fn has_bare_letter_after(self) -> bool {
        let [first, second] = &self.pair.0;
        let is_lone = first.axis.is_none() && second.is_named_before;
        is_lone
            || self
                .pair
                .0
                .iter()
                .any(|half| half.is_named_after && half.numbers.iter().all(|it| it.unit.is_none()))
    }

    /// "59 19 45" and "0182105" are the ways of angles. Only a national grid's figures are so
    /// distinct that they can be read from those.
    pub fn is_written_as_metres(self) -> bool {
        self.pair.0.iter().all(is_plain)
    }
}

/// Five to seven digits, in whatever groups they were read out. With decimals, only a plain
/// number is metres.
pub fn value(half: &Half) -> Option<f64> {
    let (last, leading) = half.numbers.split_last()?;
    let is_metres = matches!(half.sign, None | Some(Sign::Dash))
        && half.letter_is_negative != Some(true)
        && leading.iter().all(|group| group.unit.is_none() && group.decimals.is_empty())
        && last.unit.is_none_or(|unit| unit == Unit::Metres)
        && (last.decimals.is_empty() || is_plain(half))
        && (5..=7).contains(&whole_digits(half));
    let digits: String = half.numbers.iter().map(|group| group.digits()).collect();
    digits.parse().ok().filter(|_| is_metres)
}

fn whole_digits(half: &Half) -> usize {
    half.numbers.iter().map(|group| group.whole.len()).sum()
}

/// With no leading zero, and in no other groups than thousands.
fn is_plain(half: &Half) -> bool {
    half.numbers.split_first().is_some_and(|(first, rest)| {
        !first.whole.starts_with('0') && rest.iter().all(|group| group.whole.len() == 3)
    })
}
