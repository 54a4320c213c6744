//! Words as positions: coordinates, towns, and whatever the street map names.

mod addresses;
mod built_in;
mod found;
mod in_file;
mod names;
mod ranking;
mod town;
mod typed;
mod way;

pub use found::{Found, Readings};
pub use way::Way;

use super::area::Area;
use super::data::{GET, MapData};
use super::index::Index;
use crate::position::{Shape, parse};
use crate::text::{self, t, tr};
use ranking::Candidate;

#[derive(Debug, Clone, PartialEq)]
pub struct Query {
    pub typed: String,
    /// Where the caller is known to be.
    pub area: Option<Shape>,
}

impl From<&str> for Query {
    fn from(typed: &str) -> Self {
        Self { typed: typed.into(), area: None }
    }
}

/// Whether a search asks the street map's index, which may mean waiting for the disk.
#[derive(Clone, Copy, PartialEq)]
pub enum Scope {
    BuiltIn,
    Everything,
}

impl MapData {
    pub fn search(&self, Query { typed, area: shape }: &Query, scope: Scope) -> Readings {
        if typed.chars().count() > parse::MAX_CHARS {
            return Err(tr!("a place or a coordinate has at most {} characters", parse::MAX_CHARS));
        }
        let area = shape.as_ref().map(Area::of);
        let refusal =
            match parse::is_attempt(typed).then(|| built_in::coordinates(typed, area.as_ref())) {
                Some(Ok(readings)) => return Ok(readings),
                Some(Err(why)) => Some(why),
                None => None,
            };
        let mut found =
            if refusal.is_none() { self.towns(typed, area.is_some()) } else { Vec::new() };
        let is_asked = scope == Scope::Everything && self.has_streets_for(area.as_ref(), &found);
        let index = is_asked.then(|| self.index()).flatten();
        match index.map(|index| self.in_file(index, typed, area.as_ref())) {
            Some(Ok(more)) => found.extend(more),
            Some(Err(why)) if found.is_empty() => return Err(why),
            _ => {}
        }
        let mut found = ranking::best_first(found, area.as_ref());
        found.iter_mut().for_each(|found| found.narrow(shape.as_ref()));
        found.iter_mut().for_each(|found| town::add(found, index));
        if found.is_empty() {
            Err(self.why_not(typed, refusal, index.is_some()))
        } else {
            Ok(found)
        }
    }

    /// The few streets that are built in are no help to a caller elsewhere, nor beside a town.
    fn has_streets_for(&self, area: Option<&Area>, towns: &[Candidate]) -> bool {
        match area {
            _ if self.files.tiles.is_some() => true,
            Some(area) => self.streets().is_some_and(|map| map.about.covers(area.point.into())),
            None => !towns.iter().any(|(_, town)| town.is_exact),
        }
    }

    /// With no area, the built-in streets are found only by their very names.
    fn in_file(
        &self,
        index: &Index,
        typed: &str,
        area: Option<&Area>,
    ) -> Result<Vec<Candidate>, String> {
        let mut found =
            in_file::search(index, typed, area.map(|area| area.point.into())).map_err(|why| {
                tracing::warn!("the map's index cannot be read: {why}");
                t("the street map's index is damaged; remove its .names file")
            })?;
        found.retain(|(_, it)| it.is_exact || area.is_some() || self.files.tiles.is_some());
        Ok(found)
    }

    fn why_not(&self, typed: &str, refusal: Option<String>, has_index: bool) -> String {
        let (is_named, quoted) = (typed::is_address_or_road(typed), text::excerpt(typed, 40));
        match refusal {
            Some(why) if !is_named => why,
            _ if self.files.tiles.is_some() && !has_index => {
                tr!("no town is called \"{}\", and the street map cannot be searched now", quoted)
            }
            _ if self.files.tiles.is_some() => {
                tr!("nothing on the map is called \"{}\"; try a place nearby", quoted)
            }
            Some(_) => tr!(
                "street addresses and roads need a street map, which {} fetches; give the town, or a coordinate",
                GET
            ),
            None => tr!("no town or village is called \"{}\"; try a larger one nearby", quoted),
        }
    }
}
