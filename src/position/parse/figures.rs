//! Two halves in figures: weighs their readings as angles against those as metres in a grid.

use super::angle::{Angle, Form};
use super::halves::{Half, Pair};
use super::metres::{self, Metres};
use super::names::Named;
use super::reading::Reading;
use super::unreadable::Unreadable;
use super::vocabulary::{Axis, Token};
use super::{angle_pair, lost_digit, tokens};
use crate::position::Grid;

const NATIONAL: [Grid; 2] = [Grid::Sweref99Tm, Grid::Rt90];
const FOREIGN: [Grid; 2] = [Grid::Polish, Grid::British];

pub fn read(text: &str, named: &Named) -> Result<Vec<Reading>, Unreadable> {
    let cuts = tokens::split(text)?;
    let pairs: Vec<Pair> = cuts.iter().flat_map(|tokens| Pair::all(tokens)).collect();
    let notation = notation(&cuts);
    let angles =
        if named.allows_degrees() { angle_pair::read(&pairs, notation) } else { Vec::new() };
    let metres: Vec<Metres> =
        pairs.iter().filter(|_| notation.is_none()).filter_map(Metres::of).collect();
    let readings = match named.grid() {
        Some(grid) => metres.iter().filter_map(|metres| metres.in_grid(grid)).collect(),
        None => with_unnamed_grids(angles, &metres, named)?,
    };
    if readings.is_empty() { Err(cause(&cuts, &pairs, named)) } else { Ok(readings) }
}

/// The finest that is named, since "deg min" names two.
fn notation(cuts: &[Vec<Token>]) -> Option<usize> {
    let fields = |token: &Token| match token {
        Token::Notation(fields) => Some(*fields),
        _ => None,
    };
    cuts.iter().flatten().filter_map(fields).max()
}

/// Swedish grids, then angles, then foreign grids, and last what a lost digit would mean.
fn with_unnamed_grids(
    angles: Vec<Reading>,
    metres: &[Metres],
    named: &Named,
) -> Result<Vec<Reading>, Unreadable> {
    let allowed = |grids: &[Grid]| -> Vec<Grid> {
        grids.iter().copied().filter(|grid| named.allows(*grid)).collect()
    };

    let full: Vec<Metres> = metres.iter().copied().filter(|it| it.is_full_length()).collect();
    let plain: Vec<Metres> = full.iter().copied().filter(|it| it.is_written_as_metres()).collect();

    let mut readings = each(&full, &allowed(&NATIONAL), Metres::in_grid);
    readings.extend(each(&plain, &allowed(&Vec::from_iter(Grid::local_zones())), Metres::in_grid));
    readings.extend(angles);
    // Six digits and then a letter are packed degrees, minutes and seconds, not metres in Poland.
    let unlettered: Vec<Metres> =
        plain.iter().copied().filter(|it| !it.has_bare_letter_after()).collect();
    readings.extend(each(&unlettered, &allowed(&FOREIGN), Metres::in_grid));
    if readings.iter().any(|reading| reading.at.is_on_earth()) {
        readings.extend(each(&plain, &allowed(&NATIONAL), lost_digit::guesses));
    }
    if !readings.iter().any(Reading::is_in_sweden)
        && plain.iter().copied().any(lost_digit::is_likely)
    {
        return Err(Unreadable::DigitCount);
    }
    Ok(readings)
}

/// What each pair gives in each grid.
fn each<'a, Found: IntoIterator<Item = Reading>>(
    metres: &[Metres<'a>],
    grids: &[Grid],
    read: fn(Metres<'a>, Grid) -> Found,
) -> Vec<Reading> {
    grids.iter().flat_map(|grid| metres.iter().flat_map(|it| read(*it, *grid))).collect()
}

/// The likeliest reason that figures have no reading.
fn cause(cuts: &[Vec<Token>], pairs: &[Pair], named: &Named) -> Unreadable {
    let is_angle = |half: &Half| {
        let is_literal = |angle: &Angle| angle.form != Form::LostComma && angle.degrees <= 180.0;
        Angle::all(half, Axis::East).iter().any(is_literal)
    };
    let is_half = |half: Half| is_angle(&half) || metres::value(&half).is_some();
    // Where a text can be parted in many ways, none of them says what was meant.
    let parted = pairs.iter().find(|pair| pair.is_named_alike()).or(match pairs {
        [only] => Some(only),
        _ => None,
    });
    let is_over_sixty = |half: &Half| {
        let mut sixtieths = half.numbers.iter().skip(1);
        sixtieths.any(|field| field.whole.len() == 2 && field.whole.as_str() >= "60")
    };
    let is_metres = pairs.iter().filter_map(Metres::of).any(Metres::is_written_as_metres);
    if !is_metres && cuts.iter().filter_map(|tokens| Half::of(tokens)).any(is_half) {
        Unreadable::Half
    } else if let Some(misfit) = named.misfit() {
        misfit
    } else if is_metres {
        Unreadable::DigitCount
    } else if parted.is_some_and(|pair| pair.0.iter().any(is_over_sixty)) {
        Unreadable::OutOfRange
    } else if parted.is_some_and(|pair| pair.0.iter().all(is_angle)) {
        Unreadable::Unalike
    } else {
        Unreadable::NoCoordinate
    }
}
