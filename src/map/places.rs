//! Towns and villages: which are in sight, which is nearest, and which a typed name means.

use std::io::Read;
use std::ops::Range;

use flate2::read::GzDecoder;

use crate::position::LatLon;

const PLACES: &[u8] = include_bytes!("../../assets/map/places.tsv.gz");
const NORDIC: [&str; 8] = ["SE", "NO", "DK", "FI", "IS", "FO", "AX", "SJ"];
/// The file gives coordinates in these steps.
const STEPS_A_DEGREE: f64 = 10_000.0;
const MAX_MATCHES: usize = 8;

/// The most populous first.
pub struct Places {
    text: String,
    index: Vec<Entry>,
}

struct Entry {
    population: u32,
    lat: i32,
    lon: i32,
    /// The country, the name and the alias.
    words: Range<u32>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Place<'a> {
    pub name: &'a str,
    /// The English name, where it differs.
    alias: &'a str,
    /// As in ISO 3166.
    pub country: &'a str,
    /// 0 where it is not known.
    pub population: u32,
    pub at: LatLon,
}

impl Entry {
    fn at(&self) -> LatLon {
        LatLon::new(f64::from(self.lat) / STEPS_A_DEGREE, f64::from(self.lon) / STEPS_A_DEGREE)
    }
}

impl Places {
    pub fn load() -> Self {
        let mut text = String::with_capacity(5 * PLACES.len() / 2);
        GzDecoder::new(PLACES).read_to_string(&mut text).ok();
        let mut end = 0;
        let entries = text.split_terminator('\n').filter_map(|line| {
            end += line.len() as u32 + 1;
            let mut fields = line.splitn(4, '\t');
            let population = fields.next()?.parse().ok()?;
            let (lat, lon) = (fields.next()?.parse().ok()?, fields.next()?.parse().ok()?);
            Some(Entry {
                population,
                lat,
                lon,
                words: end - 1 - fields.next()?.len() as u32..end - 1,
            })
        });
        Self { index: entries.collect(), text }
    }

    fn place(&self, entry: &Entry) -> Place<'_> {
        let mut words = self.text[entry.words.start as usize..entry.words.end as usize].split('\t');
        let mut next = || words.next().unwrap_or_default();
        Place {
            country: next(),
            name: next(),
            alias: next(),
            population: entry.population,
            at: entry.at(),
        }
    }

    /// Those between a north-west and a south-east corner, the most populous first.
    pub fn within(&self, [low, high]: [LatLon; 2]) -> impl Iterator<Item = Place<'_>> {
        let lats = (high.lat * STEPS_A_DEGREE) as i32..=(low.lat * STEPS_A_DEGREE) as i32;
        let is_inside = move |entry: &&Entry| {
            lats.contains(&entry.lat)
                && (entry.at().lon - low.lon).rem_euclid(360.0) <= high.lon - low.lon
        };
        self.index.iter().filter(is_inside).map(|entry| self.place(entry))
    }

    pub fn nearest(&self, point: LatLon) -> Option<Place<'_>> {
        let narrowing = point.lat.to_radians().cos();
        let apart = |at: LatLon| {
            let east = ((at.lon - point.lon + 540.0) % 360.0 - 180.0) * narrowing;
            east * east + (at.lat - point.lat).powi(2)
        };
        let measured = self.index.iter().map(|entry| (apart(entry.at()), entry));
        measured.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, entry)| self.place(entry))
    }

    /// The places that match best: by whole name, else by its start, else by a near spelling.
    /// A Nordic match puts namesakes abroad aside.
    pub fn search(&self, typed: &str) -> Vec<Place<'_>> {
        let wanted = folded(typed);
        let fit = |name: &str| match folded(name) {
            name if name.is_empty() || wanted.is_empty() => None,
            name if name == wanted => Some(0),
            name if wanted.len() > 1 && name.starts_with(&wanted) => Some(1),
            name if wanted.len() > 4 && name.len().abs_diff(wanted.len()) < 2 => {
                (strsim::osa_distance(&name, &wanted) == 1).then_some(2)
            }
            _ => None,
        };
        let ranked = self.index.iter().map(|entry| self.place(entry)).filter_map(|place| {
            let fit = fit(place.name).into_iter().chain(fit(place.alias)).min()?;
            let is_local = NORDIC.contains(&place.country) || place.population >= 200_000;
            Some(((fit, !is_local), place))
        });
        let ranked: Vec<_> = ranked.collect();
        let best = ranked.iter().map(|(rank, _)| *rank).min();
        let matches = ranked.into_iter().filter(|(rank, _)| Some(*rank) == best);
        matches.map(|(_, place)| place).take(MAX_MATCHES).collect()
    }
}

/// Lower-case ASCII letters and digits: "Växjö" is "vaxjo".
fn folded(name: &str) -> String {
    let plain = deunicode::deunicode_with_tofu_cow(name, "");
    plain.chars().filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_lowercase()).collect()
}
