//! The things in a street map's index that a name fits: whole, in part, or but for a slip.

use rusqlite::Result;

use super::ranking::Fit;
use super::{Found, Way};
use crate::map::World;
use crate::map::index::{Index, LATER_WORDS, Thing};
use crate::map::tiles::Kind;
use crate::map::words::road_name;
use crate::text;

/// The fewest letters that find a name by its start, and with a slip.
const SHORTEST_START: usize = 3;
const SHORTEST_SLIP: usize = 5;
const MOST_SLIPS: usize = 4;

/// "E4" is also found by "4", as a part.
pub fn numbered(index: &Index, key: &str, at: Option<World>) -> Result<Vec<(Fit, Thing)>> {
    let (whole, parts) = (index.named(key, at)?, index.named(&format!("{key}{LATER_WORDS}"), at)?);
    Ok(with_fit(Fit::Whole, whole).chain(with_fit(Fit::Part, parts)).collect())
}

fn with_fit(fit: Fit, things: Vec<Thing>) -> impl Iterator<Item = (Fit, Thing)> {
    things.into_iter().map(move |thing| (fit, thing))
}

/// The best fits first, and each thing once.
pub fn named(
    index: &Index,
    key: &str,
    at: Option<World>,
    with_slips: bool,
) -> Result<Vec<(Fit, Thing)>> {
    let mut things: Vec<_> = with_fit(Fit::Whole, index.named(key, at)?).collect();
    if key.len() >= SHORTEST_START {
        things.extend(with_fit(Fit::Part, index.starting(key, at)?));
    }
    // With an area, a slip next door is worth seeing beside a match far away.
    if with_slips && key.len() >= SHORTEST_SLIP && (at.is_some() || things.is_empty()) {
        let (whole, starts): (Vec<_>, Vec<_>) =
            index.near_misses(key)?.into_iter().partition(|(_, is_whole)| *is_whole);
        for (slip, _) in whole.iter().take(MOST_SLIPS) {
            things.extend(with_fit(Fit::Slip, index.named(slip, at)?));
        }
        for (slip, _) in starts.iter().take(if things.is_empty() { MOST_SLIPS } else { 0 }) {
            things.extend(with_fit(Fit::Slip, index.starting(slip, at)?));
        }
    }
    let mut seen = std::collections::HashSet::new();
    things.retain(|(_, thing)| seen.insert(thing.id));
    Ok(things)
}

pub fn found(Thing { name, kind, lines, .. }: Thing, fit: Fit) -> Found {
    let at = lines[0][0].into();
    let name = if kind == Kind::Road { road_name(&name) } else { name };
    Found {
        kind: Some(kind),
        way: kind.is_line().then(|| Way::new(lines)),
        is_exact: fit == Fit::Whole,
        name: Some(name.clone()),
        ..Found::point(at, text::capitalised(&name))
    }
}
