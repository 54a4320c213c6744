//! One reading of what was typed.

use super::Way;
use crate::map::tiles::Kind;
use crate::position::{LatLon, Shape, words};
use crate::text::{t, tr};

const ONE_PLACE_M: f64 = 2_000.0;

/// At least one, the best first; or why there is none.
pub type Readings = Result<Vec<Found>, String>;

#[derive(Debug, Clone, PartialEq)]
pub struct Found {
    pub at: LatLon,
    /// Its name, unless it is a coordinate.
    pub name: Option<String>,
    /// How it was read: "Storgatan 5, Vaxholm", or "Read as SWEREF 99 TM".
    pub reading: String,
    /// False for a name that only resembles what was typed.
    pub is_exact: bool,
    /// What it is, if it comes from the street map.
    pub kind: Option<Kind>,
    /// The town that such a thing lies in or near.
    pub town: Option<String>,
    /// From the edge of the caller's area, and 0 inside it.
    pub from_area_m: Option<f64>,
    /// For a road, a street or the like.
    pub way: Option<Way>,
}

impl Found {
    pub fn point(at: LatLon, reading: String) -> Self {
        Self {
            at,
            name: None,
            reading,
            is_exact: true,
            kind: None,
            town: None,
            from_area_m: None,
            way: None,
        }
    }

    /// The place, if the readings leave no doubt. Of a coordinate's, the first is the literal one. A
    /// village with a station of its name is one place.
    pub fn only(readings: &[Self]) -> Option<LatLon> {
        let (first, rest) = readings.split_first()?;
        let is_part = |other: &Self| {
            other.kind != first.kind && other.at.distance_to(first.at) <= ONE_PLACE_M
        };
        let is_alone = first.name.is_none() || rest.iter().filter(|it| it.is_exact).all(is_part);
        (first.is_exact && first.is_a_place() && is_alone).then_some(first.at)
    }

    /// Moves a road's point to its stretch through the caller's area, when that area has changed.
    pub fn narrow(&mut self, area: Option<&Shape>) {
        if let Some(way) = &mut self.way
            && !way.is_narrowed_to(area)
        {
            self.from_area_m = way.narrow(area);
            self.at = way.point();
        }
    }

    /// False for a long road with nothing to say where along it.
    pub fn is_a_place(&self) -> bool {
        self.way.as_ref().is_none_or(|way| !way.stretches.is_empty())
    }

    /// "in the area", "500 m of it in the area" or "1.2 km outside the area".
    pub fn against_the_area(&self) -> Option<String> {
        let lengths = self.way.iter().flat_map(Way::lengths_m);
        Some(match (self.from_area_m?, lengths.clone().count()) {
            (0.0, 0) => t("in the area").into(),
            (0.0, 1) => tr!("{} of it in the area", roughly(lengths.sum())),
            (0.0, parts) => tr!("{} in the area, in {} parts", roughly(lengths.sum()), parts),
            (metres, _) => tr!("{} from the area", words::distance(metres)),
        })
    }

    /// What its point is the middle of: "Vaxholm", or "500 m of E4".
    pub fn extent_in_words(&self) -> Option<String> {
        let name = self.name.as_ref()?;
        Some(match self.way.iter().flat_map(Way::lengths_m).collect::<Vec<_>>()[..] {
            [] => name.clone(),
            [metres] => tr!("{} along {}", roughly(metres), name),
            ref all @ [metres, ..] => {
                tr!("{} along {}, the longest of {} stretches", roughly(metres), name, all.len())
            }
        })
    }

    /// In English, as JSON has it.
    pub fn sort(&self) -> Option<&'static str> {
        Some(match self.kind? {
            Kind::City | Kind::Town => "town",
            Kind::Village => "village",
            Kind::Hamlet => "hamlet",
            Kind::District | Kind::Quarter => "district",
            Kind::Locality => "locality",
            Kind::Road => "road",
            Kind::Street => "street",
            Kind::House => "address",
            Kind::Island => "island",
            Kind::Lake => "lake",
            Kind::Bay => "water",
            Kind::River => "river",
            Kind::Peak => "peak",
            Kind::Station => "station",
            Kind::Stop => "stop",
            Kind::Ferry => "ferry",
            Kind::Landmark => "landmark",
            Kind::Business => "premises",
        })
    }

    /// Where the name does not make it plain.
    pub(super) fn sort_in_words(&self) -> Option<&'static str> {
        self.sort()
            .filter(|_| !matches!(self.kind, Some(Kind::Road | Kind::Street | Kind::House)))
            .map(t)
    }
}

/// A size, so it is rounded up, but a few metres of sampling are let pass.
fn roughly(metres: f64) -> String {
    words::size((metres / 10.0).round().max(1.0) * 10.0)
}
