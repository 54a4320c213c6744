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
use crate::position::{Shape, parse};
use crate::text::{self, t, tr};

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
        // The few streets that are built in are no help to a caller elsewhere.
        let is_of_use = self.files.tiles.is_some()
            || area.as_ref().map_or(!found.iter().any(|it| it.1.is_exact), |area| {
                self.streets().is_some_and(|map| map.about.covers(area.point.into()))
            });
        let index = (scope == Scope::Everything && is_of_use).then(|| self.index()).flatten();
        if let Some(index) = index {
            let more = in_file::search(index, typed, area.as_ref().map(|area| area.point.into()))
                .map_err(|why| {
                    tracing::warn!("the map's index cannot be read: {why}");
                    t("the street map's index is damaged; remove its .names file").to_owned()
                });
            // A town is still a town.
            let more =
                more.or_else(|why| if found.is_empty() { Err(why) } else { Ok(Vec::new()) })?;
            found.extend(
                more.into_iter()
                    .filter(|it| self.files.tiles.is_some() || area.is_some() || it.1.is_exact),
            );
        }
        let mut found = ranking::best_first(found, area.as_ref());
        found.iter_mut().for_each(|found| found.narrow(shape.as_ref()));
        found.iter_mut().for_each(|found| town::add(found, index));
        if found.is_empty() { Err(self.why_not(typed, refusal)) } else { Ok(found) }
    }

    fn why_not(&self, typed: &str, refusal: Option<String>) -> String {
        let (is_named, quoted) = (typed::is_address_or_road(typed), text::excerpt(typed, 40));
        match refusal {
            Some(why) if !is_named => why,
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
