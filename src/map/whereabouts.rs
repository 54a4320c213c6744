//! Positions in words and words as positions. No words claim more than the uncertainty allows.

use super::data::MapData;
use super::places::{self, Place};
use super::regions::{Region, distinct};
use super::streets::Streets;
use crate::position::{LatLon, Shape, parse, words};
use crate::text::{self, t, tr, translate_message};

/// Beyond this, the nearest place says nothing.
const NEAREST_PLACE_M: f64 = 300_000.0;
/// The built-in borders have about 4 km between their corners, and leave out most islands.
const BORDER_SLACK_M: [f64; 6] = [0.0, 1_000.0, 2_000.0, 4_000.0, 8_000.0, 16_000.0];
/// The largest uncertainty at which one street is singled out, and at which any are listed.
const NEAREST_STREET_M: f64 = 150.0;
const STREETS_M: f64 = 500.0;
const MOST_LISTED: usize = 6;

/// One reading of what was typed.
#[derive(Debug, Clone, PartialEq)]
pub struct Found {
    pub at: LatLon,
    /// The place's name, if it is one.
    pub name: Option<String>,
    /// How it was read: "Växjö, Växjö municipality (approx.)", or "Read as SWEREF 99 TM".
    pub reading: String,
    /// False for a name that only resembles what was typed.
    pub is_exact: bool,
}

impl MapData {
    /// Labelled lines, the most telling first.
    pub fn whereabouts(&self, shape: &Shape) -> Vec<(String, String)> {
        let reach_m = shape.reach_m();
        let mut lines = Vec::new();
        lines.extend(self.bearings(shape, reach_m).map(|words| (t("Place").into(), words)));
        if let Some((map, reach_m)) =
            self.streets().zip(reach_m.filter(|reach| *reach <= STREETS_M))
        {
            let Streets { nearest, within } = Streets::at(shape, reach_m, map);
            let nearest =
                nearest.filter(|_| reach_m <= NEAREST_STREET_M).map(
                    |(name, metres)| match metres {
                        _ if within.contains(&name) => tr!("nearest {}", name),
                        _ => tr!("nearest {}, {} away", name, words::distance(metres)),
                    },
                );
            let others = within.len() > usize::from(nearest.is_some());
            let within = others.then(|| tr!("in the area {}", listed(&within, t("and"))));
            let said = nearest.into_iter().chain(within).collect::<Vec<_>>().join("; ");
            lines.extend((!said.is_empty()).then(|| (t("Streets").into(), said)));
        }
        for layer in self.layers() {
            let names = layer.touching(shape);
            lines.extend(
                (!names.is_empty()).then(|| (layer.title.clone(), listed(&names, t("or")))),
            );
        }
        let municipalities = self.municipalities_at(shape);
        let approximately =
            || (t("Municipality").into(), tr!("{} (approx.)", listed(&municipalities, t("or"))));
        lines.extend((!municipalities.is_empty()).then(approximately));
        lines
    }

    fn bearings(&self, shape: &Shape, reach_m: Option<f64>) -> Option<String> {
        let point = shape.point();
        let nearest = nearest_place(point)?;
        let metres = nearest.at.distance_to(point);
        let way = words::compass(nearest.at.bearing_to(point));
        let rough = Some(nearest.slack_m()).filter(|slack| *slack > 0.0);
        let Some(reach_m) = reach_m.into_iter().chain(rough).reduce(f64::max) else {
            let distance = words::distance(metres);
            return Some(if metres < 100.0 {
                tr!("at {}", nearest.name)
            } else {
                tr!("{} {} of {}", distance, way, nearest.name)
            });
        };
        let corners = [315.0, 135.0].map(|bearing| point.travel(bearing, reach_m * 1.5));
        let mut candidates = places::within(corners).take(100);
        Some(match candidates.find(|place| shape.contains(place.at)) {
            Some(inside) if reach_m > 1_000.0 => tr!("around {}", inside.name),
            // A place's own point is only somewhere in its middle.
            _ if metres <= reach_m.max(200.0) => tr!("near {}", nearest.name),
            _ if reach_m > 250.0 => {
                let step = if reach_m > 5_000.0 {
                    5_000.0
                } else if reach_m > 750.0 {
                    1_000.0
                } else {
                    500.0
                };
                tr!(
                    "about {} km {} of {}",
                    words::decimal(((metres / step).round() * step / 1_000.0).to_string()),
                    way,
                    nearest.name
                )
            }
            _ => tr!(
                "{} {} of {}",
                words::distance((metres / 50.0).round() * 50.0),
                way,
                nearest.name
            ),
        })
    }

    /// Where the shape touches none, the nearest ones, provided that it is in Sweden at all.
    fn municipalities_at(&self, shape: &Shape) -> Vec<&str> {
        let point = shape.point();
        let nearest = nearest_place(point);
        let is_swedish = nearest.is_some_and(|place| place.country == "SE");
        let reach_m = shape.reach_m().unwrap_or(0.0);
        let slacks = BORDER_SLACK_M.iter().take(if is_swedish { usize::MAX } else { 1 });
        let mut widening = slacks.map(|slack| match slack {
            0.0 => self.municipalities().touching(shape),
            slack => self
                .municipalities()
                .touching(&Shape::Circle { centre: point, radius_m: reach_m + slack }),
        });
        let mut names = widening.find(|names| !names.is_empty()).unwrap_or_default();
        // A town is in the municipality of its name, even where the rough borders say otherwise.
        let town =
            nearest.filter(|place| is_swedish && place.at.distance_to(point) <= BORDER_SLACK_M[2]);
        let is_close =
            |region: &&Region| region.anchor.distance_to(point) <= 10.0 * BORDER_SLACK_M[3];
        let same_name = self
            .municipalities()
            .all
            .iter()
            .filter(|region| region.name.as_deref() == town.map(|town| town.name));
        let own = same_name.filter(is_close).find_map(|region| region.name.as_deref());
        names.splice(..0, own);
        distinct(names)
    }

    /// Every reading of a coordinate or a place name.
    pub fn look_up(&self, typed: &str) -> Result<Vec<Found>, String> {
        if typed.chars().count() > parse::MAX_CHARS {
            return Err(tr!("a place or a coordinate has at most {} characters", parse::MAX_CHARS));
        }
        if parse::is_attempt(typed) {
            return look_up_coordinate(typed);
        }
        let (is_exact, places) = places::search(typed);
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

pub fn nearest_place(point: LatLon) -> Option<Place> {
    places::nearest(point).filter(|place| place.at.distance_to(point) <= NEAREST_PLACE_M)
}

/// "A, B or C", or "A, B, C, D, E, F or 3 more".
fn listed(names: &[impl AsRef<str>], conjunction: &str) -> String {
    let mut names: Vec<String> = names.iter().map(|name| name.as_ref().into()).collect();
    if names.len() > MOST_LISTED + 1 {
        let more = names.drain(MOST_LISTED..).count();
        names.push(tr!("{} more", more));
    }
    match names.split_last() {
        Some((last, rest @ [_, ..])) => format!("{} {conjunction} {last}", rest.join(", ")),
        _ => names.concat(),
    }
}
