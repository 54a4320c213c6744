//! The order of what was found, and which of it is the same thing twice.

use super::Found;
use crate::map::area::{Area, length};
use crate::map::index::name_key;
use crate::map::tiles::Kind;

/// What is this near the area comes before anything further off, however well that fits.
const NEAR_M: f64 = 20_000.0;
pub const MOST_FOUND: usize = 12;
/// Within this, the street map's point for a town is that town, and a stop is the thing it is named for.
const SAME_TOWN_M: f64 = 5_000.0;
const SAME_THING_M: f64 = 1_000.0;

/// How well a name fits what was typed, the best first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// A built-in town of that very name.
    Town,
    Whole,
    /// Its start or its later words, or a street without the house.
    Part,
    Slip,
}

pub type Candidate = (Fit, Found);

pub fn in_doubt((fit, found): Candidate) -> Candidate {
    (fit.max(Fit::Part), Found { is_exact: false, ..found })
}

/// A town of the very name, then the nearest whole match however far off, then what is near the area,
/// then the rest. With no area, weaker matches are left out if there is a whole one.
pub fn best_first(mut all: Vec<Candidate>, area: Option<&Area>) -> Vec<Found> {
    if let Some(area) = area {
        for (_, found) in &mut all {
            let metres = found
                .way
                .as_ref()
                .map_or_else(|| area.distance_m(found.at), |way| way.distance_m(area));
            found.from_area_m = Some(metres);
        }
    }
    let from_point =
        |found: &Found| area.map_or(0, |area| length(area.point.offset_to(found.at)) as u64);
    let metres = |found: &Found| found.from_area_m.unwrap_or(0.0);
    // The sort is stable, so with no area the towns keep their order, which is by size.
    all.sort_by_cached_key(|(fit, found)| {
        (*fit, metres(found) as u64, found.kind.filter(|it| *it != Kind::House), from_point(found))
    });

    let worst =
        all.first().filter(|_| area.is_none()).map_or(Fit::Slip, |(best, _)| Fit::Whole.max(*best));
    let keyed: Vec<_> = all
        .iter()
        .map(|(_, found)| (name_key(found.name.as_deref().unwrap_or_default()), found))
        .collect();
    let is_echo = |(key, found): &(String, &Found)| {
        keyed.iter().any(|(other_key, other)| other_key == key && echoes(found, other))
    };
    let mut kept =
        keyed.iter().map(is_echo).collect::<Vec<_>>().into_iter().map(|is_echo| !is_echo);
    all.retain(|(fit, _)| kept.next() == Some(true) && *fit <= worst);

    let first_whole = all.iter().position(|(fit, _)| *fit == Fit::Whole);
    let mut ranked: Vec<_> = all.into_iter().enumerate().collect();
    ranked.sort_by_key(|(place, (fit, found))| {
        *fit != Fit::Town && Some(*place) != first_whole && metres(found) > NEAR_M
    });
    ranked.into_iter().map(|(_, (_, found))| found).take(MOST_FOUND).collect()
}

/// Whether the first only repeats its namesake.
fn echoes(found: &Found, namesake: &Found) -> bool {
    let is_within = |metres| match &namesake.way {
        Some(way) => way.passes_within(found.at, metres),
        None => length(found.at.offset_to(namesake.at)) <= metres,
    };
    match (found.kind, namesake.kind) {
        (Some(kind), None) if kind.is_settlement() || kind == Kind::Quarter => {
            is_within(SAME_TOWN_M)
        }
        (Some(Kind::Stop | Kind::Business | Kind::Locality), other) => {
            other < found.kind && is_within(SAME_THING_M)
        }
        _ => false,
    }
}
