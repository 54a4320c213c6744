//! Latitude and longitude: which two angles belong together.

use super::angle::{Angle, Form};
use super::halves::{Half, Pair};
use super::hemispheres;
use super::reading::Reading;
use super::vocabulary::{Axis, Sign, Unit};
use crate::position::Grid;

/// So many digits are decimals, since minutes and seconds have two.
const SURELY_DECIMALS: usize = 3;
const COUNTRIES: [Grid; 3] = [Grid::Sweref99Tm, Grid::British, Grid::Polish];

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Firm,
    /// Damaged text often fits as well, so alone it counts only in a country whose grid Pejl has.
    Loose,
}

/// `notation` is the number of fields, where the text names it.
pub fn read(pairs: &[Pair], notation: Option<usize>) -> Vec<Reading> {
    let mut found = Vec::new();
    for pair in pairs {
        let is_north_first = pair.is_north_first().unwrap_or(true);
        let axes =
            if is_north_first { [Axis::North, Axis::East] } else { [Axis::East, Axis::North] };
        for first in Angle::all(&pair.0[0], axes[0]) {
            for second in Angle::all(&pair.0[1], axes[1]) {
                let is_as_named = notation.is_none_or(|it| it == first.fields.max(second.fields));
                let fit = fit(pair, [first, second], notation.is_some()).filter(|_| is_as_named);
                let Some(fit) = fit else { continue };
                let has_lost_comma = [first, second].iter().any(|it| it.form == Form::LostComma);
                let rank = (fit, has_lost_comma, !is_north_first);
                found.extend(
                    hemispheres::readings(pair, [first, second]).into_iter().map(|it| (rank, it)),
                );
            }
        }
    }
    found.sort_by_key(|(rank, _)| *rank);
    let is_credible = found.iter().any(|((fit, ..), reading)| match fit {
        Fit::Firm => reading.at.is_on_earth(),
        Fit::Loose => COUNTRIES.iter().any(|grid| grid.covers(reading.at)),
    });
    let kept = found.into_iter().filter(|((fit, ..), _)| is_credible || *fit == Fit::Firm);
    kept.map(|(_, reading)| reading).collect()
}

/// People and machines write both halves alike. Halves that differ are mostly one that is damaged.
fn fit(pair: &Pair, angles @ [first, second]: [Angle; 2], has_notation: bool) -> Option<Fit> {
    let firm_if = |is_firm| if is_firm { Fit::Firm } else { Fit::Loose };
    let is_named = pair.is_named_alike();
    let is_unnamed = pair.0.iter().all(|half| half.axis.is_none());
    let have_decimals = first.decimals > 0 && second.decimals > 0;
    if first.fields != second.fields {
        return is_plainly_uneven(pair, angles).then_some(Fit::Firm);
    }
    match (first.form, second.form) {
        (Form::AsWritten, Form::AsWritten) => {
            let is_plain = is_named || have_decimals || (first.is_marked && second.is_marked);
            // "59,3" and "N 59 19,76" are half a coordinate, not 59° N and so many degrees east.
            (is_plain || first.fields > 1).then(|| firm_if(is_plain || is_unnamed))
        }
        (Form::LostComma, Form::LostComma) => {
            let [is_sure, is_second_sure] = angles.map(|it| it.decimals >= SURELY_DECIMALS);
            let is_possible = is_sure == is_second_sure && (is_sure || is_unnamed || has_notation);
            is_possible.then(|| firm_if(is_sure || has_notation))
        }
        (Form::Packed, Form::Packed) => {
            let is_signed =
                pair.0.iter().all(|it| matches!(it.sign, Some(Sign::Plus | Sign::Minus)));
            let is_marked = (is_named && !pair.has_x_or_y()) || is_signed || has_notation;
            (is_marked || is_unnamed).then(|| firm_if(is_marked && !has_short_longitude(pair)))
        }
        (Form::LostComma, _) | (_, Form::LostComma) => {
            (is_named && have_decimals).then_some(Fit::Firm)
        }
        _ => is_named.then_some(Fit::Loose),
    }
}

/// A packed longitude has three digits of degrees. With two, 0104.1 may be 01804.1 without its 8,
/// and 325000 may be metres.
fn has_short_longitude(pair: &Pair) -> bool {
    let east = &pair.0[usize::from(pair.is_north_first().unwrap_or(true))];
    east.numbers
        .iter()
        .any(|it| it.whole.len() == 6 || (it.whole.len() == 4 && it.whole.starts_with('0')))
}

/// Whether halves with different numbers of fields were meant so, as in 59°19′N 18°E.
fn is_plainly_uneven(pair: &Pair, angles @ [first, second]: [Angle; 2]) -> bool {
    let starts_with_degrees =
        |half: &Half| half.numbers.first().is_some_and(|it| it.unit == Some(Unit::Degrees));
    let is_parted = pair.is_named_alike() || pair.0.iter().all(starts_with_degrees);
    let [shorter, longer] = if first.fields < second.fields { angles } else { [second, first] };
    let is_one_notation = shorter.decimals == 0
        || (shorter.is_marked && longer.is_marked)
        || (longer.decimals == 0 && longer.fields == shorter.fields + 1);
    let is_ended = second.fields > first.fields
        || second.decimals > 0
        || pair.0[1].is_named_after
        || (second.is_marked && second.fields > 1 && first.decimals == 0);
    angles.iter().all(|it| it.form == Form::AsWritten) && is_parted && is_one_notation && is_ended
}
