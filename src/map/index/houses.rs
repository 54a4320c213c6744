//! Which street a house number belongs to. No schema says, so it is taken to be the nearest.

use geo::{Coord, Line};

use super::lines::{Units, world};
use crate::map::area::{closest, length};

/// A house further than this from any named street is left out.
pub const FURTHEST_M: f64 = 150.0;
/// A second street at most this much further off makes it a corner house, which may be of either.
const CORNER_M: f64 = 10.0;
/// "20-24" is taken as a range if it spans at most this.
const WIDEST_RANGE: u32 = 20;

/// A named line, as far as one tile has it.
pub struct Street {
    name: String,
    line: Vec<Units>,
    bounds: [Units; 2],
}

impl Street {
    pub fn new(name: &str, line: Vec<Units>) -> Self {
        Self { name: name.into(), bounds: bounds(line.iter()), line }
    }
}

pub fn bounds<'a>(points: impl Iterator<Item = &'a Units>) -> [Units; 2] {
    points.fold([[i32::MAX; 2], [i32::MIN; 2]], |[low, high], [x, y]| {
        [[low[0].min(*x), low[1].min(*y)], [high[0].max(*x), high[1].max(*y)]]
    })
}

pub fn units_a_metre(at: Units) -> f64 {
    1.0 / (world(at).parallel_m() * world([1, 0]).x)
}

/// The nearest street, and for a corner house the next one too.
pub fn streets_of<'a>(house: Units, streets: impl Iterator<Item = &'a Street>) -> Vec<&'a str> {
    let (scale, coord) = (units_a_metre(house), |at: Units| Coord::from(at.map(f64::from)));
    let reach = (FURTHEST_M * scale) as i32;
    let is_near = |street: &&Street| {
        (0..2).all(|axis| {
            (street.bounds[0][axis] - reach..=street.bounds[1][axis] + reach).contains(&house[axis])
        })
    };
    let measured = streets.filter(is_near).map(|street| {
        let legs = street.line.windows(2).map(|leg| Line::new(coord(leg[0]), coord(leg[1])));
        let apart = legs.map(|leg| length(closest(leg, coord(house)) - coord(house)));
        (apart.fold(f64::MAX, f64::min) / scale, street.name.as_str())
    });
    let mut near: Vec<_> = measured.filter(|(metres, _)| *metres <= FURTHEST_M).collect();
    near.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(b.1)));
    let Some(&(least, first)) = near.first() else { return Vec::new() };
    let second = near.iter().find(|(metres, name)| *name != first && *metres <= least + CORNER_M);
    [first].into_iter().chain(second.map(|(_, name)| *name)).collect()
}

/// The numbers that a label stands for: "39A" for 39, "1;3" for both, "20-24" for 20, 22 and 24.
pub fn numbers_of(label: &str) -> Vec<u32> {
    let leading =
        |part: &str| part.trim().split(|c: char| !c.is_ascii_digit()).next()?.parse::<u32>().ok();
    // After a comma may come a floor: "26, 14. krs."
    let is_number =
        |part: &str| part.chars().filter(|c| c.is_alphabetic() || *c == '.').count() <= 1;
    let parts =
        label.split([',', ';']).enumerate().filter(|(index, part)| *index == 0 || is_number(part));
    let numbers = parts.map(|(_, part)| part).filter_map(|part| {
        let (first, last) =
            (leading(part)?, part.split_once(['-', '–']).and_then(|(_, last)| leading(last)));
        let last = last
            .filter(|last| last.checked_sub(first).is_some_and(|span| span <= WIDEST_RANGE))
            .unwrap_or(first);
        Some((first..=last).step_by(if (last - first) % 2 == 0 { 2 } else { 1 }))
    });
    numbers.flatten().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_label_stands_for_each_of_its_numbers() {
        for (label, numbers) in [
            ("39A", &[39][..]),
            ("57 C", &[57]),
            ("20-24", &[20, 22, 24]),
            ("1–2", &[1, 2]),
            ("1;3, 5", &[1, 3, 5]),
            ("12-3", &[12]),
            ("1-4000000000", &[1]),
            ("26, 14. krs.", &[26]),
            ("B", &[]),
        ] {
            assert_eq!(numbers_of(label), numbers, "{label}");
        }
    }
}
