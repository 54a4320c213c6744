//! What a street map's index has for a typed text.

use rusqlite::Result;

use super::ranking::{Candidate, Fit};
use super::typed::{Address, Wanted, in_towns};
use super::{Found, Way, town};
use crate::map::World;
use crate::map::area::{Area, length};
use crate::map::index::{House, Index, Thing, name_key};
use crate::map::regions::distinct;
use crate::map::tiles::Kind;
use crate::map::words::road_name;
use crate::position::LatLon;
use crate::text::{self, tr};

/// The fewest letters that find a name by its start, and with a slip.
const SHORTEST_START: usize = 3;
const SHORTEST_SLIP: usize = 5;
const MOST_SLIPS: usize = 4;
/// House numbers are sought on streets of this many different names.
const MOST_STREETS: usize = 4;
/// A house is on a street if it is this near it. Two of one number that are this near are one.
const HOUSE_M: f64 = 200.0;
const SAME_HOUSE_M: f64 = 30.0;

pub fn search(index: &Index, typed: &str, area: Option<&Area>) -> Result<Vec<Candidate>> {
    let mut found = near(index, typed, area.map(|area| area.point.into()))?;
    if found.iter().any(|(fit, _)| *fit == Fit::Whole) {
        return Ok(found);
    }
    // A town that is half typed is tried only for want of anything else.
    for is_guessed in [false, true] {
        for (thing, name) in in_towns(typed)
            .into_iter()
            .take_while(|_| !is_guessed || found.is_empty())
            .collect::<Vec<_>>()
        {
            let mut there = Vec::new();
            for town in town::named(&name, is_guessed, index)? {
                there.extend(town.keep_its_own(near(index, &thing, Some(town.at.into()))?, index));
            }
            if is_guessed {
                there
                    .iter_mut()
                    .for_each(|(fit, found)| (*fit, found.is_exact) = (Fit::Part.max(*fit), false));
            }
            if !there.is_empty() {
                found.extend(there);
                return Ok(found);
            }
        }
    }
    Ok(found)
}

fn near(index: &Index, typed: &str, at: Option<World>) -> Result<Vec<Candidate>> {
    let Some(Wanted { name, road, address }) = Wanted::read(typed) else { return Ok(Vec::new()) };
    let mut things = Vec::new();
    if let Some(key) = road {
        things.extend(with_fit(Fit::Whole, index.named(&key, at)?));
        things.extend(with_fit(Fit::Part, index.named(&format!("{key}-"), at)?));
    }
    if let Some(key) = name {
        things.extend(named(index, &key, at, things.is_empty() && address.is_none())?);
    }
    let mut found: Vec<_> =
        things.into_iter().map(|(fit, thing)| (fit, found(thing, fit))).collect();
    if let Some(address) = address {
        found.extend(addresses(index, &address, at)?);
    }
    Ok(found)
}

fn with_fit(fit: Fit, things: Vec<Thing>) -> impl Iterator<Item = (Fit, Thing)> {
    things.into_iter().map(move |thing| (fit, thing))
}

/// The best fits first, and each thing once.
fn named(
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

fn found(Thing { name, kind, lines, .. }: Thing, fit: Fit) -> Found {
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

/// Most houses are missing from the map, so a street that lacks the number is given by itself.
fn addresses(index: &Index, address: &Address, at: Option<World>) -> Result<Vec<Candidate>> {
    let mut streets = named(index, &address.street, at, true)?;
    streets.retain(|(fit, thing)| {
        thing.kind == Kind::Street || (*fit == Fit::Whole && thing.kind.is_settlement())
    });
    let keys = distinct(streets.iter().map(|(fit, street)| (*fit, name_key(&street.name))));
    let mut houses = Vec::<Candidate>::new();
    for (fit, key) in keys.into_iter().take(MOST_STREETS) {
        let mut all = index.houses(&key, address.number, at)?;
        let is_asked_for = |house: &House| {
            house.is_nearest
                && (name_key(&house.label) == address.label
                    || house.label.contains(['-', '–', ',', ';']))
        };
        all.sort_by_key(|house| (!is_asked_for(house), !house.is_nearest));
        for house in all {
            let (is_sure, at, name) = (
                is_asked_for(&house),
                LatLon::from(house.at),
                format!("{} {}", house.street, house.label),
            );
            // A doubtful house gives way to a sure one on the same street.
            let is_beaten = houses.iter().any(|(_, other)| {
                let metres = length(at.offset_to(other.at));
                if other.name.as_ref() == Some(&name) && metres <= SAME_HOUSE_M {
                    true
                } else {
                    other.is_exact && !is_sure && metres <= 5.0 * HOUSE_M
                }
            });
            let fit = if is_sure { fit } else { fit.max(Fit::Part) };
            let found = Found {
                kind: Some(Kind::House),
                is_exact: fit == Fit::Whole,
                name: Some(name.clone()),
                ..Found::point(at, name)
            };
            houses.extend((!is_beaten).then_some((fit, found)));
        }
    }
    let bare = streets.into_iter().map(|(fit, street)| {
        let mut street = found(street, Fit::Part);
        street.reading =
            tr!("{} (no. {} is not on the map)", street.reading, address.label.to_uppercase());
        (fit.max(Fit::Part), street)
    });
    let has_house = |street: &Found| {
        let mut own = houses.iter().filter(|(_, house)| {
            house.name.iter().zip(&street.name).any(|(house, street)| house.starts_with(street))
        });
        own.any(|(_, house)| {
            street.way.as_ref().is_some_and(|way| way.passes_within(house.at, HOUSE_M))
        })
    };
    let bare: Vec<_> = bare.filter(|(_, street)| !has_house(street)).collect();
    Ok([houses, bare].concat())
}
