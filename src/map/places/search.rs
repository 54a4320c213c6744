//! Which places a typed name means. It runs on each key, so the names are normalised only once.

use std::ops::Range;
use std::sync::LazyLock;

use super::Place;
use super::table::{STOPS, TOWNS};

const NORDIC: [&str; 8] = ["SE", "NO", "DK", "FI", "IS", "FO", "AX", "SJ"];
const OVERSEAS: [&str; 3] = ["IS", "FO", "SJ"];
const MAX_MATCHES: usize = 8;

static INDEX: LazyLock<Index> = LazyLock::new(Index::new);

#[derive(Debug, Clone, PartialEq)]
pub struct Matches {
    /// Whether the name was found as typed.
    pub is_exact: bool,
    /// Those that match best: towns, or stops where no town matches as well.
    pub places: Vec<Place>,
    /// Stops that match as well as the towns in `places`. They leave a town's name unambiguous.
    pub stops: Vec<Place>,
}

/// The best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Name,
    Word,
    Start,
    Spelling,
}

/// The places that match best: by whole name, else by a whole word, else by the start, else by a
/// near spelling. A Nordic match puts the same name abroad aside, and a near spelling counts only
/// in the Nordic countries.
pub fn search(typed: &str) -> Matches {
    let ranked = INDEX.fitting(&normalised(typed)).into_iter().filter_map(|(number, fit)| {
        let place = numbered(number)?;
        let is_nordic = NORDIC.contains(&place.country);
        let is_far = !is_nordic && place.population < 200_000;
        // A guess across the sea is more likely to mislead than to help.
        let is_wild = fit > Fit::Word
            && (is_far || OVERSEAS.contains(&place.country))
            && place.population < 100_000;
        (!is_wild && (is_nordic || fit < Fit::Spelling))
            .then_some(((fit > Fit::Name && is_far, fit, is_far), place))
    });
    let (stops, towns): (Vec<_>, Vec<_>) = ranked.partition(|(_, place)| place.is_stop);
    let [towns, stops] = [towns, stops].map(|ranked| {
        let best = ranked.iter().map(|(rank, _)| *rank).min()?;
        let matches = ranked.into_iter().filter(|(rank, _)| *rank == best);
        // Being abroad does not count here, so that no stop takes a foreign town's own name.
        Some(((best.0, best.1), matches.map(|(_, place)| place).take(MAX_MATCHES).collect()))
    });
    let (best, stops) = match (towns, stops) {
        (Some(towns), Some(stops)) if towns.0 == stops.0 => (Some(towns), stops.1),
        (towns, stops) => (towns.into_iter().chain(stops).min_by_key(|best| best.0), Vec::new()),
    };
    Matches {
        is_exact: best.as_ref().is_some_and(|((_, fit), _)| *fit == Fit::Name),
        places: best.map(|(_, places)| places).unwrap_or_default(),
        stops,
    }
}

/// Towns are numbered first, and then stops.
fn numbered(number: u32) -> Option<Place> {
    let (table, index) = match (number as usize).checked_sub(TOWNS.entries.len()) {
        Some(index) => (&STOPS, index),
        None => (&TOWNS, number as usize),
    };
    table.entries.get(index).map(|entry| table.place(entry))
}

/// Every name, and every word of the longer ones, normalised.
struct Index {
    text: String,
    /// In the order of their `letters`.
    keys: Vec<Key>,
}

struct Key {
    /// A bit for each letter in it, by which nearly every key is rejected unread.
    letters: u32,
    text: Range<u32>,
    place: u32,
    is_word: bool,
}

impl Index {
    fn new() -> Self {
        let (mut text, mut keys) = (String::new(), Vec::new());
        let mut add = |name: &str, place, is_word| {
            let start = text.len();
            push_normalised(&mut text, name);
            let (letters, text) = (letters(&text[start..]), start as u32..text.len() as u32);
            keys.push(Key { letters, text, place, is_word });
        };
        for (number, place) in (0..).map_while(|number| Some((number, numbered(number)?))) {
            for name in place.names() {
                add(name, number, false);
                if name.contains([' ', '-']) {
                    name.split([' ', '-']).for_each(|word| add(word, number, true));
                }
            }
        }
        keys.sort_unstable_by_key(|key| key.letters);
        Self { text, keys }
    }

    /// Each place that fits, with its best fit, by number. Only whole names if any fits, since
    /// nothing outranks one.
    fn fitting(&self, wanted: &str) -> Vec<(u32, Fit)> {
        if wanted.is_empty() {
            return Vec::new();
        }
        let letters = letters(wanted);
        let text = |key: &Key| &self.text[key.text.start as usize..key.text.end as usize];
        let alike = self.keys[self.keys.partition_point(|key| key.letters < letters)..].iter();
        let same = alike.take_while(|key| key.letters == letters).filter(|key| text(key) == wanted);
        let (words, mut found): (Vec<_>, Vec<_>) = same
            .map(|key| (key.place, if key.is_word { Fit::Word } else { Fit::Name }))
            .partition(|(_, fit)| *fit == Fit::Word);
        if found.is_empty() {
            let guess = |key: &Key| {
                if wanted.len() > 1 && letters & !key.letters == 0 && text(key).starts_with(wanted)
                {
                    return Some((key.place, Fit::Start));
                }
                // One slip adds at most one letter, and takes at most one away.
                let is_close = wanted.len() > 4
                    && key.text.len().abs_diff(wanted.len()) < 2
                    && (letters ^ key.letters).count_ones() <= 2
                    && strsim::osa_distance(text(key), wanted) == 1;
                is_close.then_some((key.place, Fit::Spelling))
            };
            found = words;
            found.extend(self.keys.iter().filter(|key| !key.is_word).filter_map(guess));
        }
        found.sort_unstable();
        found.dedup_by_key(|(place, _)| *place);
        found
    }
}

/// Digits share their bits with letters, which only lets a few more keys be read.
fn letters(plain: &str) -> u32 {
    plain.bytes().fold(0, |bits, byte| bits | 1 << (byte % 32))
}

/// Lower-case ASCII letters and digits: "Växjö" is "vaxjo".
pub fn normalised(name: &str) -> String {
    let mut plain = String::new();
    push_normalised(&mut plain, name);
    plain
}

fn push_normalised(plain: &mut String, name: &str) {
    let ascii = deunicode::deunicode_with_tofu_cow(name, "");
    plain.extend(ascii.chars().filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_lowercase()));
}
