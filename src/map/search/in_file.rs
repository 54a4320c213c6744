//! What a street map's index has for a typed text.

use rusqlite::Result;

use super::ranking::{Candidate, Fit, in_doubt};
use super::typed::{Wanted, in_towns, tidied};
use super::{addresses, names, town};
use crate::map::World;
use crate::map::index::Index;

/// The text is tried as it stands, then tidied, then as something in a town.
pub fn search(index: &Index, typed: &str, at: Option<World>) -> Result<Vec<Candidate>> {
    let is_settled = |found: &[Candidate]| found.iter().any(|(fit, _)| *fit == Fit::Whole);
    let (mut found, tidy) = (near(index, typed, at)?, tidied(typed));
    if !is_settled(&found) && tidy != typed.trim() {
        found = Some(near(index, &tidy, at)?).filter(|it| !it.is_empty()).unwrap_or(found);
    }
    if !is_settled(&found) {
        found.extend(in_a_town(index, &tidy, false)?);
    }
    // A town that is half typed is tried only for want of anything else.
    if found.is_empty() {
        found.extend(in_a_town(index, &tidy, true)?.into_iter().map(in_doubt));
    }
    Ok(found)
}

/// By the first way of splitting the text that gives anything.
fn in_a_town(index: &Index, typed: &str, is_guessed: bool) -> Result<Vec<Candidate>> {
    let mut found = Vec::new();
    for (thing, name) in in_towns(typed) {
        for town in town::named(&name, is_guessed, index)? {
            found.extend(town.keep_its_own(near(index, &thing, Some(town.at.into()))?, index));
        }
        if !found.is_empty() {
            break;
        }
    }
    Ok(found)
}

fn near(index: &Index, typed: &str, at: Option<World>) -> Result<Vec<Candidate>> {
    let Some(Wanted { name, road, address }) = Wanted::read(typed) else { return Ok(Vec::new()) };
    let mut things = road.map_or(Ok(Vec::new()), |key| names::numbered(index, &key, at))?;
    if let Some(key) = name {
        things.extend(names::named(index, &key, at, things.is_empty() && address.is_none())?);
    }
    let mut found: Vec<_> =
        things.into_iter().map(|(fit, thing)| (fit, names::found(thing, fit))).collect();
    if let Some(address) = address {
        found.extend(addresses::search(index, &address, at)?);
    }
    Ok(found)
}
