//! English, in which the code is written, and Swedish, from the files in `assets/sv/`.
//!
//! A language belongs to a thread. Only those that draw a screen speak Swedish, so the journal, the
//! log and the HTTP routes say the same whatever a desk shows.

use std::cell::Cell;
use std::cmp::Reverse;
use std::collections::HashMap;
use std::fmt::{Display, Write};
use std::sync::LazyLock;

use serde::Deserialize;

/// A text that is retold may hold others, to this depth.
const MAX_NESTING: u8 = 5;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
pub enum Language {
    #[serde(rename = "en", alias = "english", alias = "engelska")]
    English,
    #[serde(rename = "sv", alias = "svenska", alias = "swedish")]
    Swedish,
}

thread_local! { static SPOKEN: Cell<Language> = const { Cell::new(Language::English) }; }

struct Catalogue {
    texts: HashMap<String, String>,
    /// The reasons that have gaps, the most particular first.
    patterns: Vec<String>,
}

static SWEDISH: LazyLock<Catalogue> = LazyLock::new(|| {
    let read = |file| toml::from_str::<HashMap<String, String>>(file).unwrap_or_default();
    let reasons = [
        include_str!("../../assets/sv/reasons.toml"),
        include_str!("../../assets/sv/coordinates.toml"),
    ];
    let others = [
        include_str!("../../assets/sv/screens.toml"),
        include_str!("../../assets/sv/map.toml"),
        include_str!("../../assets/sv/keys.toml"),
        include_str!("../../assets/sv/pages.toml"),
        include_str!("../../assets/sv/training.toml"),
        include_str!("../../assets/sv/scenarios.toml"),
    ];
    let mut texts: HashMap<String, String> = reasons.into_iter().flat_map(read).collect();
    let mut patterns: Vec<String> =
        texts.keys().filter(|text| text.contains("{}")).cloned().collect();
    patterns
        .sort_by_cached_key(|text| (!text.starts_with("{}, "), Reverse(text.len()), text.clone()));
    texts.extend(others.into_iter().flat_map(read));
    Catalogue { texts, patterns }
});

impl Language {
    pub fn of_locale(variable: impl Fn(&str) -> Option<String>) -> Self {
        let locale = ["LC_ALL", "LC_MESSAGES", "LANG"]
            .into_iter()
            .filter_map(variable)
            .find(|it| !it.is_empty());
        if locale.is_some_and(|locale| locale.starts_with("sv")) {
            Self::Swedish
        } else {
            Self::English
        }
    }

    /// That of this thread.
    pub fn current() -> Self {
        SPOKEN.get()
    }

    pub fn make_current(self) {
        SPOKEN.set(self);
    }
}

/// A text in this thread's language. One that is not in the catalogue stays as it is.
pub fn t(english: &str) -> &str {
    translation(english).unwrap_or(english)
}

pub fn translation(english: &str) -> Option<&'static str> {
    (Language::current() == Language::Swedish)
        .then(|| SWEDISH.texts.get(english))?
        .map(String::as_str)
}

/// `format!` in this thread's language, with plain `{}` gaps only.
macro_rules! tr {
    ($english:literal, $($value:expr),+ $(,)?) => {
        match $crate::text::translation($english) {
            Some(text) => $crate::text::fill(text, &[$(&$value),+]),
            None => format!($english, $($value),+),
        }
    };
}

/// `tr!` of a count, in the singular or the plural.
macro_rules! plural {
    ($count:expr, $one:literal, $several:literal $(,)?) => {
        match $count {
            1 => $crate::text::tr!($one, 1),
            count => $crate::text::tr!($several, count),
        }
    };
}

pub(crate) use {plural, tr};

/// A translation may take the values in another order, as `{1}` and `{0}`.
pub fn fill(text: &str, values: &[&dyn Display]) -> String {
    let mut parts = text.split('{');
    let mut filled = parts.next().unwrap_or_default().to_owned();
    for (turn, (index, rest)) in parts.filter_map(|part| part.split_once('}')).enumerate() {
        write!(
            filled,
            "{}{rest}",
            values.get(index.parse().unwrap_or(turn)).copied().unwrap_or(&"")
        )
        .ok();
    }
    filled
}

/// A reason that was put in English elsewhere, by a link, a server or an earlier day's journal.
pub fn translate_message(english: &str) -> String {
    translate_within(english, MAX_NESTING)
}

fn translate_within(english: &str, depth: u8) -> String {
    let by_pattern = || {
        let patterns =
            (Language::current() == Language::Swedish && depth > 0).then(|| &SWEDISH.patterns)?;
        let (pattern, values) =
            patterns.iter().find_map(|pattern| Some((pattern, gaps(pattern, english)?)))?;
        let values: Vec<String> =
            values.into_iter().map(|value| translate_within(value, depth - 1)).collect();
        Some(fill(
            t(pattern),
            &values.iter().map(|value| value as &dyn Display).collect::<Vec<_>>(),
        ))
    };
    translation(english).map(String::from).or_else(by_pattern).unwrap_or_else(|| english.into())
}

/// What stands in a pattern's gaps, if the text fits it.
fn gaps<'a>(pattern: &str, text: &'a str) -> Option<Vec<&'a str>> {
    let parts: Vec<&str> = pattern.split("{}").collect();
    let [first, between @ .., last] = &parts[..] else { return None };
    let (mut rest, mut values) = (text.strip_prefix(first)?.strip_suffix(last)?, Vec::new());
    for part in between {
        let (value, after) = rest.split_once(part)?;
        values.push(value);
        rest = after;
    }
    values.push(rest);
    Some(values)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reason_made_in_english_is_retold_with_those_within_it() {
        let stored = "the line was busy (cause 17), from the caller's side";
        assert_eq!(translate_message(stored), stored);
        Language::Swedish.make_current();
        assert_eq!(
            translate_message(stored),
            "linjen var upptagen (orsak 17), från inringarens sida"
        );
        assert_eq!(translate_message("os error 13"), "os error 13");
        assert_eq!(std::thread::spawn(|| t("EXERCISE")).join().unwrap(), "EXERCISE");
    }

    #[test]
    fn a_value_is_never_taken_for_a_gap() {
        assert_eq!(fill("{1} {0}", &[&"{}", &2]), "2 {}");
    }
}
