//! The town that a street lies in, and the streets that lie in a town: there are hundreds of Storgatan.

use rusqlite::Result;

use super::Found;
use super::ranking::{Candidate, Fit, MOST_FOUND, in_doubt};
use crate::map::area::length;
use crate::map::index::{Index, name_key};
use crate::map::places;
use crate::map::tiles::Kind;
use crate::map::words::{city_around, nearest_place};
use crate::position::LatLon;
use crate::text::{t, tr};

/// What is said to be in a town is sought at least this far from its middle.
const TOWN_M: f64 = 8_000.0;
/// Further off than this, a thing is only near its town.
const IN_TOWN_M: f64 = 3_000.0;
const MOST_NAMESAKES: usize = 3;

pub struct Town {
    name: String,
    pub at: LatLon,
    reach_m: f64,
}

/// Those of that very name, or if it `is_guessed`, the largest built-in one that resembles it.
pub fn named(name: &str, is_guessed: bool, index: &Index) -> Result<Vec<Town>> {
    let matches = places::search(name);
    let built_in = matches
        .places
        .iter()
        .filter(|_| matches.is_exact != is_guessed)
        .take(if is_guessed { 1 } else { MOST_NAMESAKES });
    let mut towns: Vec<_> = built_in
        .map(|it| Town {
            name: it.name.into(),
            at: it.at,
            reach_m: TOWN_M.max(2.0 * it.radius_m()),
        })
        .collect();
    let mut own = if is_guessed { Vec::new() } else { index.named(&name_key(name), None)? };
    own.sort_by_key(|thing| thing.kind);
    for thing in own
        .into_iter()
        .filter(|thing| thing.kind.is_settlement() || thing.kind == Kind::Island)
        .take(MOST_NAMESAKES)
    {
        let at = LatLon::from(thing.lines[0][0]);
        if towns.iter().all(|town| length(town.at.offset_to(at)) > town.reach_m) {
            towns.push(Town { name: thing.name, at, reach_m: TOWN_M });
        }
    }
    Ok(towns)
}

impl Town {
    /// Those within its reach, and of a road only that part. If any has this for its town, only those.
    pub fn keep_its_own(&self, mut all: Vec<Candidate>, index: &Index) -> Vec<Candidate> {
        all.retain_mut(|(_, found)| match &mut found.way {
            Some(way) => way.keep_near(self.at, self.reach_m),
            None => length(self.at.offset_to(found.at)) <= self.reach_m,
        });
        all.sort_by_cached_key(|(fit, found)| (*fit, length(self.at.offset_to(found.at)) as u64));
        all.truncate(MOST_FOUND);
        let is_its_own = |found: &Found| {
            let at = found.way.as_ref().map_or(found.at, |way| way.nearest_to(self.at));
            let is_named =
                |(town, _): (String, bool)| town.split(", ").any(|name| name == self.name);
            town_at(at, Some(index)).is_some_and(is_named)
                || nearest_place(at).is_some_and(|it| it.name == self.name)
        };
        let best = all.iter().map(|(fit, _)| *fit).min();
        let (own, others): (Vec<_>, Vec<_>) =
            all.into_iter().partition(|(_, found)| is_its_own(found));
        if own.iter().any(|(fit, _)| Some(*fit) == best) {
            return own;
        }
        // A lake may well be told by the next town, but there a street has its own namesake.
        let others = others.into_iter().map(|(fit, found)| match found.kind {
            Some(Kind::House | Kind::Street) if own.is_empty() => in_doubt((fit, found)),
            Some(Kind::House | Kind::Street) => in_doubt((Fit::Slip, found)),
            _ => (fit, found),
        });
        [others.collect(), own].concat()
    }
}

/// Completes the reading of something from the street map: "Perhaps Långsjön (lake), near Vaxholm".
pub fn add(found: &mut Found, index: Option<&Index>) {
    let Some(kind) = found.kind else { return };
    // A village is told by a town, and not by itself.
    let town =
        town_at(found.at, index.filter(|_| !kind.is_settlement())).filter(|_| found.is_a_place());
    let mut reading = found.reading.clone();
    reading.extend(found.sort_in_words().map(|sort| format!(" ({sort})")));
    reading.extend(town.as_ref().map(|(town, is_in)| {
        if *is_in && !kind.is_settlement() {
            format!(", {town}")
        } else {
            format!(", {}", tr!("near {}", town))
        }
    }));
    reading.extend((!found.is_a_place()).then(|| t(": only its middle; add a town to say where")));
    found.reading = if found.is_exact { reading } else { tr!("Perhaps {}", reading) };
    found.town = town.map(|(town, _)| town);
}

/// "Vaxholm" or "Östermalm, Stockholm", and whether the point is in it and not only near it.
fn town_at(point: LatLon, index: Option<&Index>) -> Option<(String, bool)> {
    let apart = |at: LatLon| length(point.offset_to(at));
    let built_in = nearest_place(point);
    let limit_m = built_in.map_or(IN_TOWN_M, |place| apart(place.at));
    // The smaller a place, the nearer it must be to be the better guide.
    let own = index.and_then(|index| index.settlements(point.into(), limit_m.min(IN_TOWN_M)).ok());
    let own = own.into_iter().flatten().map(|it| {
        let weight = if it.kind == Kind::Hamlet { 4.0 } else { 1.5 };
        (weight * apart(it.lines[0][0].into()), it.name)
    });
    let (name, population, is_in) =
        match own.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|(metres, _)| *metres < limit_m) {
            Some((_, name)) => (name, 0, true),
            None => built_in.map(|it| {
                (it.name.into(), it.population, limit_m <= IN_TOWN_M.max(it.radius_m()))
            })?,
        };
    let city = city_around(point, population).filter(|city| city.name != name);
    Some((city.map_or(name.clone(), |city| format!("{name}, {}", city.name)), is_in))
}
