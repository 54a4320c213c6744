//! Which places are in sight, and which is nearest. A search asks this for each of its readings, so
//! only a band of latitude is looked through.

use std::sync::LazyLock;

use super::Place;
use super::table::{self, Entry, STOPS, TOWNS};
use crate::position::LatLon;

/// A town is better known than a stop, which must be this many times nearer to be named instead.
const STOP_NEARER_BY: f64 = 2.0;
/// The nearest town is sought this many degrees north and south, a step at a time.
const BANDS_DEG: [f64; 3] = [0.1, 1.0, 360.0];
const ROWS_A_DEGREE: f64 = 10.0;
/// Over more rows than this, it is quicker to go through all towns than to sort the rows' own.
const FEW_ROWS: usize = 24;

/// The numbers of the towns in each row of latitude, from the south pole.
static ROWS: LazyLock<Vec<Vec<u32>>> = LazyLock::new(|| {
    let mut rows = vec![Vec::new(); row_of(90.0) + 1];
    (0..)
        .zip(TOWNS.entries)
        .for_each(|(number, town)| rows[row_of(table::point(town).lat)].push(number));
    rows
});

fn row_of(lat: f64) -> usize {
    ((lat.clamp(-90.0, 90.0) + 90.0) * ROWS_A_DEGREE) as usize
}

/// At least those between two latitudes, the most populous first.
fn towns_between(south: f64, north: f64) -> Box<dyn Iterator<Item = &'static Entry>> {
    let rows = row_of(south.min(north))..=row_of(north.max(south));
    if rows.clone().count() > FEW_ROWS {
        return Box::new(TOWNS.entries.iter());
    }
    let mut numbers = ROWS.get(rows).unwrap_or_default().concat();
    numbers.sort();
    Box::new(numbers.into_iter().map(|number| &TOWNS.entries[number as usize]))
}

/// Those between a north-west and a south-east corner: towns, the most populous first, then stops.
pub fn within([low, high]: [LatLon; 2]) -> impl Iterator<Item = Place> {
    let is_within = move |entry: &&Entry| {
        let at = table::point(entry);
        (high.lat..=low.lat).contains(&at.lat)
            && (at.lon - low.lon).rem_euclid(360.0) <= high.lon - low.lon
    };
    let towns = towns_between(high.lat, low.lat).filter(is_within).map(|town| TOWNS.place(town));
    towns.chain(STOPS.entries.iter().filter(is_within).map(|stop| STOPS.place(stop)))
}

/// The place to tell a position by. It is never a stop in or next to a town.
pub fn nearest(point: LatLon) -> Option<Place> {
    let narrowing = point.lat.to_radians().cos();
    let apart_squared = |at: LatLon| {
        let east = (at.lon - point.lon).abs();
        (east.min(360.0 - east) * narrowing).powi(2) + (at.lat - point.lat).powi(2)
    };
    let nearest_of = |entries: &mut dyn Iterator<Item = &'static Entry>| {
        let measured = entries.map(|entry| (apart_squared(table::point(entry)), entry));
        measured.min_by(|a, b| a.0.total_cmp(&b.0))
    };
    // The nearest in a band is the nearest of all, unless it is further off than the band is wide.
    let (to_town, town) = BANDS_DEG.into_iter().find_map(|band| {
        nearest_of(&mut towns_between(point.lat - band, point.lat + band))
            .filter(|(squared, _)| *squared <= band * band)
    })?;
    Some(match nearest_of(&mut table::outlying_stops().iter()) {
        Some((to_stop, stop)) if to_stop * STOP_NEARER_BY.powi(2) < to_town => STOPS.place(stop),
        _ => TOWNS.place(town),
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::position::samples::seeded(24))]

        #[test]
        fn no_town_is_nearer_than_the_nearest_place(lat in 54.0..72.0, lon in 4.0..32.0) {
            let point = LatLon::new(lat, lon);
            let metres = |at| { let offset = point.offset_to(at); offset.x.hypot(offset.y) };
            let least = TOWNS.entries.iter().map(|town| metres(table::point(town))).fold(f64::MAX, f64::min);
            // The plane that `nearest` measures in is a little rougher.
            prop_assert!(metres(nearest(point).unwrap().at) <= 1.05 * least);
        }
    }
}
