//! What is found with no street map: coordinates, towns and villages.

use super::Found;
use crate::map::data::MapData;
use crate::map::places::{self, Matches};
use crate::position::{Shape, parse};
use crate::text::{self, t, tr, translate_message};

impl MapData {
    /// Every reading of a coordinate or a place name.
    pub fn look_up(&self, typed: &str) -> Result<Vec<Found>, String> {
        if typed.chars().count() > parse::MAX_CHARS {
            return Err(tr!("a place or a coordinate has at most {} characters", parse::MAX_CHARS));
        }
        if parse::is_attempt(typed) {
            return look_up_coordinate(typed);
        }
        let Matches { is_exact, places, .. } = places::search(typed);
        let found = places.into_iter().map(|place| {
            let municipality =
                self.municipalities_at(&Shape::Point { at: place.at }).first().copied();
            let region = match municipality.filter(|_| place.country == "SE") {
                Some(municipality) => tr!("{} (approx.)", tr!("{} municipality", municipality)),
                None => text::country_name(place.country).unwrap_or(place.country).into(),
            };
            Found {
                at: place.at,
                name: Some(place.name.into()),
                reading: if is_exact && place.slack_m() > 0.0 {
                    format!("{}, {region}, ±1 km", place.name)
                } else if is_exact {
                    format!("{}, {region}", place.name)
                } else {
                    tr!("Perhaps {}, {}", place.name, region)
                },
                is_exact,
            }
        });
        let unknown = || {
            tr!(
                "no town or village is called \"{}\"; try a larger one nearby",
                text::excerpt(typed, 40)
            )
        };
        Some(found.collect::<Vec<_>>()).filter(|found| !found.is_empty()).ok_or_else(unknown)
    }
}

fn look_up_coordinate(typed: &str) -> Result<Vec<Found>, String> {
    let is_street = |word: &str| {
        word.chars().count() > 5
            && word.chars().all(char::is_alphabetic)
            && typed.trim_start().to_uppercase().starts_with(word)
    };
    let found = |reading: parse::Reading| Found {
        at: reading.at,
        name: None,
        reading: tr!("Read as {}", reading.name),
        is_exact: true,
    };
    match parse::read(typed) {
        Ok(readings) => Ok(readings.into_iter().map(found).collect()),
        Err(parse::Unreadable::NotUnderstood(word)) if is_street(&word) => {
            Err(t("street addresses are not known; give the town, or a coordinate").into())
        }
        Err(why) => Err(translate_message(&why.to_string())),
    }
}
