//! The houses that an address may mean. Most are missing from the map, so a street that lacks the
//! number is given by itself.

use rusqlite::Result;

use super::ranking::{Candidate, Fit};
use super::typed::Address;
use super::{Found, names};
use crate::map::World;
use crate::map::area::length;
use crate::map::index::{House, Index, name_key};
use crate::map::regions::distinct;
use crate::map::tiles::Kind;
use crate::text::tr;

/// House numbers are sought on streets of this many different names.
const MOST_STREETS: usize = 4;
/// Two of one number that are this near are one house.
const SAME_HOUSE_M: f64 = 30.0;
/// A house is on a street that passes this near.
const ON_STREET_M: f64 = 200.0;
/// Two houses this near, on streets of one name, are on the same street.
const SAME_STREET_M: f64 = 1_000.0;

pub fn search(index: &Index, address: &Address, at: Option<World>) -> Result<Vec<Candidate>> {
    let mut streets = names::named(index, &address.street, at, true)?;
    // In the country, the village stands for the street.
    streets.retain(|(fit, it)| {
        it.kind == Kind::Street || (*fit == Fit::Whole && it.kind.is_settlement())
    });
    let (mut found, mut served) = (Vec::new(), Vec::new());
    let keys = distinct(streets.iter().map(|(fit, street)| (*fit, name_key(&street.name))));
    for (fit, key) in keys.into_iter().take(MOST_STREETS) {
        for (is_sure, house) in likeliest(index.houses(&key, address.number, at)?, address) {
            let (name, fit) = (
                format!("{} {}", house.street, house.label),
                if is_sure { fit } else { fit.max(Fit::Part) },
            );
            let point = Found::point(house.at, name.clone());
            found.push((
                fit,
                Found {
                    kind: Some(Kind::House),
                    is_exact: fit == Fit::Whole,
                    name: Some(name),
                    ..point
                },
            ));
            served.push(house);
        }
    }
    for (fit, street) in streets {
        let mut street = names::found(street, Fit::Part);
        let is_on_it = |house: &House| {
            street.name.as_ref() == Some(&house.street)
                && street.way.as_ref().is_some_and(|way| way.passes_within(house.at, ON_STREET_M))
        };
        if !served.iter().any(is_on_it) {
            street.reading =
                tr!("{} (no. {} is not on the map)", street.reading, address.label.to_uppercase());
            found.push((fit.max(Fit::Part), street));
        }
    }
    Ok(found)
}

/// Each with whether it is surely the one asked for. A doubtful house gives way to a sure one.
fn likeliest(houses: Vec<House>, address: &Address) -> Vec<(bool, House)> {
    let is_asked_for =
        |label: &str| name_key(label) == address.label || label.contains(['-', '–', ',', ';']);
    let mut houses: Vec<_> =
        houses.into_iter().map(|it| (it.is_sure && is_asked_for(&it.label), it)).collect();
    houses.sort_by_key(|(is_sure, _)| !is_sure);
    let mut kept = Vec::<(bool, House)>::new();
    for (is_sure, house) in houses {
        let is_beaten = kept.iter().any(|(is_other_sure, other)| {
            let metres = length(house.at.offset_to(other.at));
            (other.label == house.label && metres <= SAME_HOUSE_M)
                || (*is_other_sure && !is_sure && metres <= SAME_STREET_M)
        });
        kept.extend((!is_beaten).then_some((is_sure, house)));
    }
    kept
}
