//! Names of places and streets, the most important first, for as long as there is room.

use std::collections::{HashMap, HashSet};

use super::base::{PictureData, PlacedTile, is_in_sight, shown_to};
use super::canvas::Canvas;
use crate::map::data::MapData;
use crate::map::tiles::{Class, Trace};
use crate::map::view::Dot;
use crate::map::{Foreground, places};

/// At most one place name for this many cells, and one street name.
const CELLS_A_PLACE: usize = 140;
const CELLS_A_STREET: usize = 220;
/// The most metres a dot at which a street map's cities, towns and so on are named.
const PLACES_SHOWN_TO: [f64; 5] = [2_000.0, 500.0, 120.0, 40.0, 12.0];
/// Closer than this, a town is an area, and a dot for it would claim too much.
const DOTS_FROM_M: f64 = 4.0;

pub fn write(canvas: &mut Canvas, fetched: &mut PictureData) {
    let (data, view) = (fetched.data, canvas.view);
    let layers = fetched.fetch(&data.layers, MapData::layers).unwrap_or_default();
    for region in
        layers.iter().flat_map(|layer| &layer.all).filter(|region| is_in_sight(&view, region))
    {
        let (dot, name) = (view.dot_of(region.anchor), region.name.as_deref().unwrap_or_default());
        match region.geometry {
            geo::Geometry::Point(_) => beside(canvas, dot, ['■', '#'], name, Foreground::SiteLayer),
            _ => !name.is_empty() && over(canvas, dot, name, Foreground::SiteLayer),
        };
    }
    towns(canvas, &fetched.streets);
    streets(canvas, &fetched.streets);
}

fn named(patches: &[PlacedTile]) -> impl Iterator<Item = (&PlacedTile, &str, &Trace)> {
    patches.iter().flat_map(|patch| {
        let shown = patch.tile.named.iter().filter(|(_, trace)| patch.shows(trace));
        shown.map(move |(name, trace)| (patch, name.as_str(), trace))
    })
}

fn towns(canvas: &mut Canvas, streets: &[PlacedTile]) {
    let view = canvas.view;
    let (cells, metres) = (view.cols * view.rows, view.metres_per_dot());
    // The wider the view, the larger a place must be to count.
    let least = (metres * metres / 4_000.0).min(1e6) as u32 / 100 * 100;
    let towns =
        places::within(view.corners()).take_while(|place| place.population >= least).take(cells);
    let towns = towns.map(|place| (place.name, view.dot_of(place.at), metres > DOTS_FROM_M));

    let local = named(streets).filter_map(|(patch, name, trace)| match trace.class {
        Class::Place(rank) if metres <= PLACES_SHOWN_TO[usize::from(rank)] => {
            Some((rank, name, patch.dot(trace.bounds[0])))
        }
        _ => None,
    });
    let mut local: Vec<_> = local.collect();
    local.sort_by_key(|(rank, ..)| *rank);

    let (mut written, mut taken) = (HashSet::new(), Vec::<Dot>::new());
    for (name, dot, has_dot) in
        towns.chain(local.into_iter().map(|(_, name, dot)| (name, dot, false)))
    {
        if written.len() > cells / CELLS_A_PLACE + 1 {
            return;
        }
        // Suburbs give way to smaller places where there would be no name at all.
        let is_crowded = taken
            .iter()
            .any(|other| (other[0] - dot[0]).abs() < 18.0 && (other[1] - dot[1]).abs() < 10.0);
        let is_written = match has_dot {
            _ if is_crowded || written.contains(name) => false,
            true => beside(canvas, dot, ['•', '*'], name, Foreground::PlaceName),
            false => over(canvas, dot, name, Foreground::PlaceName),
        };
        if is_written {
            written.insert(name);
            taken.push(dot);
        }
    }
}

#[derive(Default)]
struct Street {
    /// In dots, of what is in sight.
    length: f64,
    is_main: bool,
    spots: Vec<Spot>,
}

/// Where a street's name could stand.
struct Spot {
    at: Dot,
    is_level: bool,
    /// Low for a long stretch near the middle of the map, which is where the caller is.
    cost: f64,
}

fn streets(canvas: &mut Canvas, patches: &[PlacedTile]) {
    let view = canvas.view;
    let (metres, middle) = (view.metres_per_dot(), view.dot(view.centre));
    let is_named = |class: Class| class.is_way() && metres <= 0.6 * shown_to(class).min(25.0);
    let mut streets = HashMap::<&str, Street>::new();
    for (patch, name, trace) in named(patches).filter(|(.., trace)| is_named(trace.class)) {
        let street = streets.entry(name).or_default();
        street.is_main |= trace.class >= Class::Road;
        let legs = patch.path(trace).zip(patch.path(trace).skip(1));
        for [from, to] in legs.filter_map(|(from, to)| patch.clip.trim(from, to)) {
            let (run, rise) = (to[0] - from[0], to[1] - from[1]);
            let (at, length) =
                ([from[0] + run / 2.0, from[1] + rise / 2.0], (run * run + rise * rise).sqrt());
            let cost =
                (at[0] - middle[0]).abs() + (at[1] - middle[1]).abs() - 2.0 * length.min(30.0);
            street.length += length;
            street.spots.push(Spot { at, is_level: rise.abs() < 0.4 * run.abs(), cost });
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

    let mut place = |name, spot: &Spot| match spot.is_level {
        true => over(canvas, spot.at, name, Foreground::StreetName),
        false => pointing(canvas, spot.at, name),
    };
    let placed = streets
        .iter()
        .filter(|(name, street)| street.spots.iter().take(12).any(|spot| place(name, spot)));
    placed.take(view.cols * view.rows / CELLS_A_STREET + 3).for_each(drop);
}

/// A mark with a name beside it. Neither is drawn without room for both.
fn beside(
    canvas: &mut Canvas,
    dot: Dot,
    marks: [char; 2],
    name: &str,
    foreground: Foreground,
) -> bool {
    let Some(cell) = canvas.view.cell(dot).filter(|(col, row)| canvas.is_free(*col, *row, 1))
    else {
        return false;
    };
    let letters = canvas.spell(name);
    let Some((col, row)) = canvas.room_beside(cell, letters.len()) else { return false };
    let is_placed = spaced(canvas, Some(col), row, &letters, foreground);
    canvas.write(cell.0, cell.1, &[marks[usize::from(canvas.style.ascii)]], foreground);
    is_placed
}

/// A name centred on a dot.
fn over(canvas: &mut Canvas, dot: Dot, name: &str, foreground: Foreground) -> bool {
    let Some((col, row)) = canvas.view.cell(dot) else { return false };
    let letters = canvas.spell(name);
    spaced(canvas, col.checked_sub(letters.len() / 2), row, &letters, foreground)
}

/// Letters lie level. Across a steep street they would seem to name a level one, so they point.
fn pointing(canvas: &mut Canvas, dot: Dot, name: &str) -> bool {
    let Some((col, row)) = canvas.view.cell(dot) else { return false };
    let (right, left) = (canvas.spell(&format!("←{name}")), canvas.spell(&format!("{name}→")));
    spaced(canvas, Some(col + 1), row, &right, Foreground::StreetName)
        || spaced(canvas, col.checked_sub(left.len()), row, &left, Foreground::StreetName)
}

/// Writes a name where there is room, and keeps others a row away from it.
fn spaced(
    canvas: &mut Canvas,
    col: Option<usize>,
    row: usize,
    letters: &[char],
    foreground: Foreground,
) -> bool {
    let Some(col) = col.filter(|col| canvas.is_free(*col, row, letters.len())) else {
        return false;
    };
    canvas.write(col, row, letters, foreground);
    canvas.reserve(col.saturating_sub(3)..col + letters.len() + 3, row.saturating_sub(1)..row + 2);
    true
}
