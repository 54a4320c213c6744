//! Names of places and streets, the most important first, for as long as there is room.

use std::collections::{BTreeMap, HashSet};

use super::base::{Patch, Stock, is_in_sight, shown_to};
use super::sheet::Sheet;
use crate::map::Ink;
use crate::map::atlas::Shelf;
use crate::map::tiles::Class;
use crate::map::view::Dot;

/// At most one place name for this many cells, and one street name.
const CELLS_A_PLACE: usize = 110;
const CELLS_A_STREET: usize = 130;
/// A street is named once the map is this much closer than where it first appears.
const NAMED_CLOSER: f64 = 0.75;

pub fn write(sheet: &mut Sheet, stock: &mut Stock) {
    let (shelf, view) = (stock.shelf, sheet.view);
    let (cells, metres) = (view.cols * view.rows, view.metres_per_dot());

    let layers = stock.fetch(&shelf.layers, Shelf::layers).unwrap_or_default();
    let regions =
        layers.iter().flat_map(|layer| &layer.all).filter(|region| is_in_sight(&view, region));
    for region in regions.take(cells) {
        let (dot, name) = (view.dot_of(region.anchor), region.name.as_deref().unwrap_or_default());
        match region.geometry {
            geo::Geometry::Point(_) => beside(sheet, dot, ['■', '#'], name, Ink::SiteLayer),
            _ => over(sheet, dot, name, Ink::SiteLayer),
        };
    }

    // The wider the view, the larger a place must be to count.
    let least = if metres < 150.0 { 0.0 } else { metres * metres / 120.0 }.min(1e6) as u32;
    let places = stock.fetch(&shelf.places, Shelf::places);
    let towns = places.into_iter().flat_map(|places| places.within(view.corners()));
    let towns = towns.take_while(|place| place.population >= least).take(cells);
    let towns = towns.map(|place| (place.name, view.dot_of(place.at), true));
    let mut local: Vec<_> =
        named(&stock.streets).filter(|(_, _, trace)| !trace.class.is_way()).collect();
    local.sort_by_key(|(_, _, trace)| trace.class);
    let local = local.into_iter().filter(|(_, _, trace)| match trace.class {
        Class::Place(rank) => {
            metres <= [2_000.0, 500.0, 120.0, 40.0, 12.0][usize::from(rank).min(4)]
        }
        _ => false,
    });
    let local = local.map(|(patch, name, trace)| (name, patch.dot(trace.bounds[0]), false));
    let mut written = HashSet::new();
    for (name, dot, is_town) in towns.chain(local) {
        let is_new = written.len() <= cells / CELLS_A_PLACE && !written.contains(name);
        // Close in, a town is an area, and a dot would claim too much.
        let as_dot = is_town && metres > 4.0;
        if is_new
            && if as_dot {
                beside(sheet, dot, ['•', '*'], name, Ink::PlaceName)
            } else {
                over(sheet, dot, name, Ink::PlaceName)
            }
        {
            written.insert(name);
        }
    }
    streets(sheet, &stock.streets);
}

fn named(patches: &[Patch]) -> impl Iterator<Item = (&Patch, &str, &crate::map::tiles::Trace)> {
    let all = patches.iter().flat_map(|patch| {
        patch.tile.named.iter().map(move |(name, trace)| (patch, name.as_str(), trace))
    });
    all.filter(|(patch, _, trace)| patch.shows(trace))
}

#[derive(Default)]
struct Street {
    /// In dots, of what is in sight.
    length: f64,
    is_main: bool,
    /// Where its name could stand, each with how poor a place that is.
    places: Vec<(f64, Dot)>,
}

/// Letters lie level, so a name is centred on its street, by choice where that is level too.
fn streets(sheet: &mut Sheet, patches: &[Patch]) {
    let view = sheet.view;
    let (metres, middle) = (view.metres_per_dot(), view.dot(view.centre));
    let mut streets = BTreeMap::<&str, Street>::new();
    let shown = named(patches).filter(|(.., trace)| {
        trace.class.is_way() && metres <= NAMED_CLOSER * shown_to(trace.class).min(20.0)
    });
    for (patch, name, trace) in shown {
        let street = streets.entry(name).or_default();
        street.is_main |= trace.class >= Class::Road;
        let legs = patch.path(trace).zip(patch.path(trace).skip(1));
        for [from, to] in legs.filter_map(|(from, to)| patch.clip.trim(from, to)) {
            let (run, rise) = (to[0] - from[0], to[1] - from[1]);
            let at = [from[0] + run / 2.0, from[1] + rise / 2.0];
            let (length, off_centre) = (
                (run * run + rise * rise).sqrt(),
                (at[0] - middle[0]).abs() + (at[1] - middle[1]).abs(),
            );
            street.length += length;
            street.places.push((
                off_centre + 40.0 * rise.abs() / (length + 1.0) - 2.0 * length.min(30.0),
                at,
            ));
        }
    }
    // A name much longer than its street would seem to belong to another.
    let mut streets: Vec<_> = streets
        .into_iter()
        .filter(|(name, street)| street.length >= 1.5 * name.len() as f64)
        .collect();
    streets.iter_mut().for_each(|(_, street)| street.places.sort_by(|a, b| a.0.total_cmp(&b.0)));
    let rank = |street: &Street| {
        street.places.first().map_or(0.0, |it| it.0) - if street.is_main { 60.0 } else { 0.0 }
    };
    streets.sort_by(|a, b| rank(&a.1).total_cmp(&rank(&b.1)));
    let mut room = view.cols * view.rows / CELLS_A_STREET + 2;
    for (name, street) in streets {
        if room > 0
            && street.places.iter().take(8).any(|(_, at)| over(sheet, *at, name, Ink::StreetName))
        {
            room -= 1;
        }
    }
}

/// A mark with a name beside it. Neither is drawn without room for both.
fn beside(sheet: &mut Sheet, dot: Dot, marks: [char; 2], name: &str, ink: Ink) -> bool {
    let Some(cell) = sheet.view.cell(dot).filter(|(col, row)| sheet.is_free(*col, *row, 1)) else {
        return false;
    };
    let letters = sheet.spell(name);
    let Some((col, row)) = sheet.room_beside(cell, letters.len()) else { return false };
    sheet.write(cell.0, cell.1, &[marks[usize::from(sheet.style.ascii)]], ink);
    spaced(sheet, col, row, &letters, ink);
    true
}

/// A name centred on a dot.
fn over(sheet: &mut Sheet, dot: Dot, name: &str, ink: Ink) -> bool {
    let Some((col, row)) = sheet.view.cell(dot) else { return false };
    let letters = sheet.spell(name);
    let col =
        col.checked_sub(letters.len() / 2).filter(|col| sheet.is_free(*col, row, letters.len()));
    col.inspect(|col| spaced(sheet, *col, row, &letters, ink)).is_some()
}

fn spaced(sheet: &mut Sheet, col: usize, row: usize, letters: &[char], ink: Ink) {
    // Among tildes and slashes, a name needs a blank on either side.
    for edge in [col.wrapping_sub(1), col + letters.len()] {
        if (sheet.style.ascii || sheet.style.colourless)
            && edge < sheet.view.cols
            && sheet.is_free(edge, row, 1)
        {
            sheet.letters[row * sheet.view.cols + edge] = Some((' ', ink));
        }
    }
    sheet.write(col, row, letters, ink);
    sheet.reserve(col.saturating_sub(2)..col + letters.len() + 2, row.saturating_sub(1)..row + 2);
}
