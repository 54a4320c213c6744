//! The names of streets, rivers and ferries, and the numbers of roads, each along its line.

use std::collections::HashMap;

use super::base::{NUMBERED_TO, shown_to};
use super::canvas::Canvas;
use super::labels::{over, pointing};
use super::picture_data::{PlacedTile, names_in_sight};
use crate::map::Foreground;
use crate::map::tiles::{Class, Kind, Name};
use crate::map::view::Dot;

/// At most one street name for this many cells, and one road number.
const CELLS_A_STREET: usize = 220;
const CELLS_A_NUMBER: usize = 400;
/// A road that is longer than this many dots has its number twice.
const LONG_ROAD: f64 = 150.0;
/// A number stands about this far from the middle, as a share of the width, to leave the caller clear.
const NUMBER_OFF_MIDDLE: f64 = 0.3;

/// What is in sight of one named line.
#[derive(Default)]
struct Street {
    /// In dots.
    length: f64,
    is_main: bool,
    is_water: bool,
    spots: Vec<Spot>,
}

/// Where a street's name could stand.
struct Spot {
    at: Dot,
    is_level: bool,
    /// Low for a long stretch at the wanted distance from the middle, which is where the caller is.
    cost: f64,
}

/// "[E4]", as on a road sign.
pub fn numbers(canvas: &mut Canvas, patches: &[PlacedTile]) {
    let view = canvas.view;
    let is_shown = |name: &Name| {
        name.kind == Kind::Road
            && canvas.metres_a_mark() <= shown_to(name.trace.class).max(NUMBERED_TO)
    };
    let roads = in_sight(canvas, patches, is_shown, NUMBER_OFF_MIDDLE * view.dots()[0] as f64);
    let mut room = view.cols * view.rows / CELLS_A_NUMBER + 3;
    for (number, road) in roads {
        let (sign, mut written) = (format!("[{number}]"), Vec::<Dot>::new());
        for spot in road.spots.iter().take(200) {
            let is_apart = |other: &Dot| {
                (other[0] - spot.at[0]).hypot(other[1] - spot.at[1]) > LONG_ROAD / 2.0
            };
            let is_wanted = room > 0 && written.len() <= usize::from(road.length > LONG_ROAD);
            if is_wanted
                && written.iter().all(is_apart)
                && over(canvas, spot.at, &sign, Foreground::RoadNumber)
            {
                written.push(spot.at);
                room -= 1;
            }
        }
    }
}

pub fn names(canvas: &mut Canvas, patches: &[PlacedTile]) {
    let view = canvas.view;
    let metres = view.metres_per_dot();
    let is_shown = |name: &Name| {
        matches!(name.kind, Kind::Street | Kind::River | Kind::Ferry)
            && metres <= 0.6 * shown_to(name.trace.class).min(25.0)
    };
    let streets = in_sight(canvas, patches, is_shown, 0.0);
    let placed = streets.iter().filter(|(name, street)| {
        let foreground =
            if street.is_water { Foreground::WaterName } else { Foreground::StreetName };
        street.spots.iter().take(12).any(|spot| match spot.is_level {
            true => over(canvas, spot.at, name, foreground),
            false => pointing(canvas, spot.at, name, foreground),
        })
    });
    placed.take(view.cols * view.rows / CELLS_A_STREET + 3).for_each(drop);
}

/// The most telling first, each with its best spots first.
fn in_sight<'a>(
    canvas: &Canvas,
    patches: &'a [PlacedTile],
    is_shown: impl Fn(&Name) -> bool,
    off_middle: f64,
) -> Vec<(&'a str, Street)> {
    let middle = canvas.view.dot(canvas.view.centre);
    let mut streets = HashMap::<&str, Street>::new();
    for (patch, name) in names_in_sight(patches, is_shown) {
        let (street, path) = (streets.entry(&name.text).or_default(), patch.path(&name.trace));
        street.is_main |= name.trace.class >= Class::Road;
        street.is_water |= !name.trace.class.is_way();
        let legs = path.clone().zip(path.skip(1));
        for [from, to] in legs.filter_map(|(from, to)| patch.clip.trim(from, to)) {
            let (run, rise) = (to[0] - from[0], to[1] - from[1]);
            let length = (run * run + rise * rise).sqrt();
            street.length += length;
            // A long, straight leg offers several.
            let count = (length / 40.0).ceil().max(1.0);
            street.spots.extend((0..count as usize).map(|index| {
                let share = (index as f64 + 0.5) / count;
                let at = [from[0] + run * share, from[1] + rise * share];
                let apart = (at[0] - middle[0]).abs() + (at[1] - middle[1]).abs();
                let cost = (apart - off_middle).abs() - 2.0 * length.min(30.0);
                Spot { at, is_level: rise.abs() < 0.4 * run.abs(), cost }
            }));
        }
    }
    // A name much longer than its street would seem to belong to another.
    let mut streets: Vec<_> = streets
        .into_iter()
        .filter(|(name, street)| street.length >= 1.5 * name.len() as f64)
        .collect();
    streets
        .iter_mut()
        .for_each(|(_, street)| street.spots.sort_unstable_by(|a, b| a.cost.total_cmp(&b.cost)));
    let rank = |street: &Street| {
        street.spots.first().map_or(0.0, |spot| spot.cost)
            - street.length.min(300.0) * if street.is_main { 2.0 } else { 1.0 }
    };
    streets.sort_by(|a, b| rank(&a.1).total_cmp(&rank(&b.1)).then(a.0.cmp(b.0)));
    streets
}
