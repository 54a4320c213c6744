//! Towns and villages: which are in sight, which is nearest, and which a typed name means.
//!
//! The file is used as it lies. It has the index's length in bytes, the index, and the words.
//! An entry of the index is four little-endian 32-bit integers: population, latitude, longitude,
//! and where its words start. Those are a country code, a name, perhaps a tab and an alias, and a
//! line feed. The most populous place comes first.

use crate::position::LatLon;

static PLACES: &[u8] = include_bytes!("../../assets/map/places.bin");
const STEPS_A_DEGREE: f64 = 10_000.0;
const NORDIC: [&str; 8] = ["SE", "NO", "DK", "FI", "IS", "FO", "AX", "SJ"];
const OVERSEAS: [&str; 3] = ["IS", "FO", "SJ"];
const MAX_MATCHES: usize = 8;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Place {
    pub name: &'static str,
    /// The English name, where it differs.
    alias: &'static str,
    /// As in ISO 3166.
    pub country: &'static str,
    /// 0 where it is not known.
    pub population: u32,
    pub at: LatLon,
}

impl Place {
    /// How far off its point may be. The gazetteer has many places only to the whole minute.
    pub fn slack_m(&self) -> f64 {
        let is_whole = |degrees: f64| (degrees * 60.0 - (degrees * 60.0).round()).abs() < 0.004;
        if is_whole(self.at.lat) && is_whole(self.at.lon) { 1_000.0 } else { 0.0 }
    }
}

#[derive(Clone, Copy)]
struct Entry(&'static [[u8; 4]; 4]);

/// The index and the words.
fn sections() -> (&'static [u8], &'static [u8]) {
    let (length, rest) = PLACES.split_first_chunk().unwrap_or((&[0; 4], &[]));
    rest.split_at(u32::from_le_bytes(*length) as usize)
}

fn entries() -> impl Iterator<Item = Entry> {
    sections().0.as_chunks().0.as_chunks().0.iter().map(Entry)
}

impl Entry {
    fn field(self, index: usize) -> i32 {
        i32::from_le_bytes(self.0[index])
    }

    fn at(self) -> LatLon {
        LatLon::new(
            f64::from(self.field(1)) / STEPS_A_DEGREE,
            f64::from(self.field(2)) / STEPS_A_DEGREE,
        )
    }
}

impl From<Entry> for Place {
    fn from(entry: Entry) -> Self {
        let line = sections().1[entry.field(3) as usize..]
            .split(|byte| *byte == b'\n')
            .next()
            .unwrap_or_default();
        let (country, names) =
            str::from_utf8(line).ok().and_then(|line| line.split_at_checked(2)).unwrap_or_default();
        let (name, alias) = names.split_once('\t').unwrap_or((names, ""));
        Self { name, alias, country, population: entry.field(0).unsigned_abs(), at: entry.at() }
    }
}

/// Those between a north-west and a south-east corner, the most populous first.
pub fn within([low, high]: [LatLon; 2]) -> impl Iterator<Item = Place> {
    let [south, north] = [high.lat, low.lat].map(|lat| (lat * STEPS_A_DEGREE) as i32);
    // One comparison that is nearly always false costs far less than two that cannot be foreseen.
    let in_band = entries()
        .filter(move |entry| entry.field(1).wrapping_sub(south) as u32 <= north.abs_diff(south));
    in_band
        .filter(move |entry| (entry.at().lon - low.lon).rem_euclid(360.0) <= high.lon - low.lon)
        .map(Place::from)
}

pub fn nearest(point: LatLon) -> Option<Place> {
    let narrowing = point.lat.to_radians().cos();
    let apart = |at: LatLon| {
        let east = (at.lon - point.lon).abs();
        (east.min(360.0 - east) * narrowing).powi(2) + (at.lat - point.lat).powi(2)
    };
    let measured = entries().map(|entry| (apart(entry.at()), entry));
    measured.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, entry)| entry.into())
}

/// Whether the name was found as typed, and the places that match best: by whole name, else by a
/// whole word, else by the start, else by a near spelling. A Nordic match puts the same name abroad
/// aside, and a near spelling counts only in the Nordic countries.
pub fn search(typed: &str) -> (bool, Vec<Place>) {
    let wanted = normalised(typed);
    let fit = |name: &str, is_nordic: bool| match normalised(name) {
        plain if plain.is_empty() || wanted.is_empty() => None,
        plain if plain == wanted => Some(0),
        plain
            if plain.contains(&wanted)
                && name.split([' ', '-']).any(|word| normalised(word) == wanted) =>
        {
            Some(1)
        }
        plain if wanted.len() > 1 && plain.starts_with(&wanted) => Some(2),
        plain if is_nordic && wanted.len() > 4 && plain.len().abs_diff(wanted.len()) < 2 => {
            (strsim::osa_distance(&plain, &wanted) == 1).then_some(3)
        }
        _ => None,
    };
    let ranked = entries().map(Place::from).filter_map(|place| {
        let is_nordic = NORDIC.contains(&place.country);
        let fit =
            fit(place.name, is_nordic).into_iter().chain(fit(place.alias, is_nordic)).min()?;
        let is_far = !is_nordic && place.population < 200_000;
        // A guess across the sea is more likely to mislead than to help.
        if fit > 1 && (is_far || OVERSEAS.contains(&place.country)) && place.population < 100_000 {
            return None;
        }
        Some(((fit > 0 && is_far, fit, is_far), place))
    });
    let ranked: Vec<_> = ranked.collect();
    let best = ranked.iter().map(|(rank, _)| *rank).min();
    let matches = ranked.into_iter().filter(|(rank, _)| Some(*rank) == best);
    (
        best.is_some_and(|(_, fit, _)| fit == 0),
        matches.map(|(_, place)| place).take(MAX_MATCHES).collect(),
    )
}

/// Lower-case ASCII letters and digits: "Växjö" is "vaxjo".
fn normalised(name: &str) -> String {
    let plain = deunicode::deunicode_with_tofu_cow(name, "");
    plain.chars().filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_lowercase()).collect()
}
