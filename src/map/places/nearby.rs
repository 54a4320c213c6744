//! Which places are in sight, and which is nearest.

use super::Place;
use super::table::{self, Entry, STEPS_A_DEGREE, STOPS, TOWNS, Table};
use crate::position::LatLon;

/// A town is better known than a stop, which must be this many times nearer to be named instead.
const STOP_NEARER_BY: f64 = 2.0;
const BANDS_DEG: [f64; 3] = [0.15, 1.0, 360.0];

/// Those between a north-west and a south-east corner: towns, the most populous first, then stops.
pub fn within([low, high]: [LatLon; 2]) -> impl Iterator<Item = Place> {
    let of = move |table: &'static Table| {
        between(table.entries, high.lat, low.lat)
            .filter(move |entry| {
                (table::point(entry).lon - low.lon).rem_euclid(360.0) <= high.lon - low.lon
            })
            .map(move |entry| table.place(entry))
    };
    of(&TOWNS).chain(of(&STOPS))
}

/// By latitude. One comparison that is nearly always false costs far less than two unforeseeable ones.
fn between(
    entries: &'static [Entry],
    south: f64,
    north: f64,
) -> impl Iterator<Item = &'static Entry> {
    let [south, north] = [south, north].map(|lat| (lat * STEPS_A_DEGREE) as i32);
    entries.iter().filter(move |entry| {
        table::latitude_steps(entry).wrapping_sub(south) as u32 <= north.abs_diff(south)
    })
}

/// The place to tell a position by. It is never a stop in or next to a town.
pub fn nearest(point: LatLon) -> Option<Place> {
    let narrowing = point.lat.to_radians().cos();
    let apart_squared = |at: LatLon| {
        let east = (at.lon - point.lon).abs();
        (east.min(360.0 - east) * narrowing).powi(2) + (at.lat - point.lat).powi(2)
    };
    let nearest_of = |entries: &'static [Entry]| {
        // The nearest in a band is the nearest of all, unless it is further off than the band is wide.
        BANDS_DEG.into_iter().find_map(|band| {
            let in_band = between(entries, point.lat - band, point.lat + band);
            let measured = in_band.map(|entry| (apart_squared(table::point(entry)), entry));
            measured
                .min_by(|a, b| a.0.total_cmp(&b.0))
                .filter(|(squared, _)| *squared <= band * band)
        })
    };
    let (to_town, town) = nearest_of(TOWNS.entries)?;
    Some(match nearest_of(table::outlying_stops()) {
        Some((to_stop, stop)) if to_stop * STOP_NEARER_BY.powi(2) < to_town => STOPS.place(stop),
        _ => TOWNS.place(town),
    })
}
