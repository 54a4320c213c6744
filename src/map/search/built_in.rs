//! What is found with no street map: coordinates, towns, villages and stops.

use super::ranking::{Candidate, Fit};
use super::{Found, Readings};
use crate::map::area::Area;
use crate::map::data::MapData;
use crate::map::places::{self, Matches, Place};
use crate::position::{Shape, parse};
use crate::text::{self, tr, translate_message};

/// Of several readings, the one nearest the caller is the likeliest. With no area, the most literal is.
pub fn coordinates(typed: &str, area: Option<&Area>) -> Readings {
    let mut readings = parse::read(typed).map_err(|why| translate_message(&why.to_string()))?;
    readings
        .sort_by_cached_key(|reading| area.map(|area| area.point.distance_to(reading.at) as u64));
    Ok(readings
        .into_iter()
        .map(|reading| Found::point(reading.at, tr!("Read as {}", reading.name)))
        .collect())
}

impl MapData {
    /// A stop that shares a town's name is listed only `with_namesakes`.
    pub(super) fn towns(&self, typed: &str, with_namesakes: bool) -> Vec<Candidate> {
        let Matches { is_exact, places, stops } = places::search(typed);
        let fit = |place: &Place| match is_exact {
            true if place.is_stop => Fit::Whole,
            true => Fit::Town,
            false
                if place
                    .names()
                    .any(|name| places::normalised(name).contains(&places::normalised(typed))) =>
            {
                Fit::Part
            }
            false => Fit::Slip,
        };
        let all = places.iter().chain(stops.iter().filter(|_| with_namesakes));
        all.map(|place| (fit(place), self.town(place, is_exact))).collect()
    }

    fn town(&self, place: &Place, is_exact: bool) -> Found {
        let is_swedish = place.country == "SE";
        let municipality = is_swedish
            .then(|| self.municipalities_at(&Shape::Point { at: place.at }).first().copied());
        let region = match municipality.flatten() {
            Some(municipality) => tr!("{} (approx.)", tr!("{} municipality", municipality)),
            None => text::country_name(place.country).unwrap_or(place.country).into(),
        };
        let reading = format!("{}, {region}", place.name);
        let reading = match is_exact {
            true if place.slack_m() > 0.0 => format!("{reading}, ±1 km"),
            true => reading,
            false => tr!("Perhaps {}", reading),
        };
        Found { name: Some(place.name.into()), is_exact, ..Found::point(place.at, reading) }
    }
}
