//! The built-in names as they lie in the binary, with nothing to unpack at start.
//!
//! A table has the index's length in bytes, the index, and the words. An entry of the index is four
//! little-endian 32-bit integers: population, latitude, longitude, and where its words start. Those
//! are a country code, a name, a tab before each alias, and a line feed.
//!
//! `places.bin` is a table of towns, the most populous first. `stops.bin` has the number of its
//! corrections, the number of its stops that lie outside every town, the corrections, and a table
//! of stops with those first. A correction is six integers: a town's place in the index, its old
//! latitude and longitude, and its right population, latitude and longitude. The last town's comes
//! first.

use super::Place;
use crate::position::LatLon;

const STEPS_A_DEGREE: f64 = 10_000.0;

const PLACES_FILE: &[u8; include_bytes!("../../../assets/map/places.bin").len()] =
    include_bytes!("../../../assets/map/places.bin");
static STOPS_FILE: &[u8] = include_bytes!("../../../assets/map/stops.bin");
static CORRECTED: [u8; PLACES_FILE.len()] = corrected(*PLACES_FILE);

const STOPS_HEAD: usize = 8;
const CORRECTION: usize = 24;

pub static TOWNS: Table = Table::new(&CORRECTED, false);
pub static STOPS: Table = Table::new(STOPS_FILE.split_at(correction(count(STOPS_FILE, 0))).1, true);

pub struct Table {
    pub entries: &'static [Entry],
    words: &'static [u8],
    is_of_stops: bool,
}

pub type Entry = [[u8; 4]; 4];

impl Table {
    const fn new(bytes: &'static [u8], is_of_stops: bool) -> Self {
        let (index, words) = bytes.split_at(4).1.split_at(count(bytes, 0));
        Self { entries: index.as_chunks().0.as_chunks().0, words, is_of_stops }
    }

    pub fn place(&self, entry: &Entry) -> Place {
        let words = &self.words[u32::from_le_bytes(entry[3]) as usize..];
        let line = words.split(|byte| *byte == b'\n').next().unwrap_or_default();
        let (country, names) =
            str::from_utf8(line).ok().and_then(|line| line.split_at_checked(2)).unwrap_or_default();
        let (name, aliases) = names.split_once('\t').unwrap_or((names, ""));
        let population = u32::from_le_bytes(entry[0]);
        Place { name, aliases, country, population, at: point(entry), is_stop: self.is_of_stops }
    }
}

/// The stops that are neither in a town nor next to one.
pub fn outlying_stops() -> &'static [Entry] {
    &STOPS.entries[..count(STOPS_FILE, 4)]
}

pub fn point(entry: &Entry) -> LatLon {
    let degrees = |steps| f64::from(i32::from_le_bytes(steps)) / STEPS_A_DEGREE;
    LatLon::new(degrees(entry[1]), degrees(entry[2]))
}

/// The files are kept apart for their licences. Joined by the compiler, they cost a frame nothing.
const fn corrected<const SIZE: usize>(mut table: [u8; SIZE]) -> [u8; SIZE] {
    let length = count(&table, 0);
    let index = table.split_at_mut(4).1.split_at_mut(length).0;
    let mut done = 0;
    while done < count(STOPS_FILE, 0) {
        let right = STOPS_FILE.split_at(correction(done)).1;
        let town = index.split_at_mut(count(right, 0) * size_of::<Entry>()).1;
        // If this stops the build, `stops.bin` was made for another `places.bin`: rebuild it.
        assert!(count(town, 4) == count(right, 4) && count(town, 8) == count(right, 8));
        let loses_population = count(town, 0) != count(right, 12);
        town.split_at_mut(12).0.copy_from_slice(right.split_at(CORRECTION).0.split_at(12).1);
        // It then has none, and so belongs last.
        if loses_population {
            town.rotate_left(size_of::<Entry>());
        }
        done += 1;
    }
    table
}

/// Where a correction starts in `stops.bin`.
const fn correction(number: usize) -> usize {
    STOPS_HEAD + number * CORRECTION
}

const fn count(bytes: &[u8], at: usize) -> usize {
    u32::from_le_bytes([bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]]) as usize
}

/// The towns as `places.bin` alone has them.
#[cfg(test)]
pub fn uncorrected_towns() -> impl Iterator<Item = Place> {
    static TABLE: Table = Table::new(PLACES_FILE, false);
    TABLE.entries.iter().map(|entry| TABLE.place(entry))
}
