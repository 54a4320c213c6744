//! How names are filed: without case, diacritics, spaces or punctuation.

use crate::map::places::normalised;
use crate::map::tiles::Kind;

/// Ends a key that is only the later words of a name. It sorts before any letter or digit.
pub const LATER_WORDS: char = '-';
/// A shorter word, such as "väg", is in too many names to search by.
const SHORTEST_WORD: usize = 4;
const MOST_WORDS: usize = 4;
const LETTERS: &str = "0123456789abcdefghijklmnopqrstuvwxyz";

/// "S:t Eriksplan" is "sankteriksplan".
pub fn name_key(name: &str) -> String {
    words(name).concat()
}

/// "E 4" is "#e4". The point stays, since E4.65 is not E465.
pub fn road_key(number: &str) -> String {
    let plain =
        number.chars().filter(|c| c.is_alphanumeric() || *c == '.').flat_map(char::to_lowercase);
    std::iter::once('#').chain(plain).collect()
}

/// The whole name first. "Sankt Eriksplan" is also filed under "eriksplan", and "AB 1003" under "1003".
pub fn keys_of(name: &str, kind: Kind) -> Vec<String> {
    if kind == Kind::Road {
        let (whole, digits) =
            (road_key(name), road_key(name.trim_start_matches(|c: char| !c.is_ascii_digit())));
        let part = (digits != whole).then(|| format!("{digits}{LATER_WORDS}"));
        return [whole].into_iter().chain(part).collect();
    }
    let words = words(name);
    let later =
        (1..words.len().min(MOST_WORDS)).filter(|first| words[*first].len() >= SHORTEST_WORD);
    let later = later.map(|first| format!("{}{LATER_WORDS}", words[first..].concat()));
    [words.concat()].into_iter().chain(later).filter(|key| !key.is_empty()).collect()
}

fn words(name: &str) -> Vec<String> {
    let spelt_out = |word: &str| match word.to_lowercase().as_str() {
        "s:t" | "st:" => "sankt".into(),
        "s:ta" => "sankta".into(),
        _ => normalised(word),
    };
    name.split([' ', '-', '/']).map(spelt_out).filter(|word| !word.is_empty()).collect()
}

/// Every key that is one slip away, in order: a letter too many, too few, wrong, or two swapped.
pub fn slips(key: &str) -> Vec<String> {
    let mut slips = Vec::new();
    for at in 0..key.len() {
        let (before, (this, after)) = (&key[..at], key[at..].split_at(1));
        slips.push([before, after].concat());
        slips.extend(
            after.split_at_checked(1).map(|(next, rest)| [before, next, this, rest].concat()),
        );
        for letter in LETTERS.split("").filter(|letter| !letter.is_empty()) {
            slips
                .extend([[before, letter, after].concat(), [before, letter, this, after].concat()]);
        }
    }
    slips.sort_unstable();
    slips.dedup();
    slips.retain(|slip| slip != key);
    slips
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn a_name_is_filed_whole_and_by_its_later_words() {
        assert_eq!(
            keys_of("S:t Olofs gränd", Kind::Street),
            ["sanktolofsgrand", "olofsgrand-", "grand-"]
        );
        assert_eq!(keys_of("Olof Palmes väg", Kind::Street), ["olofpalmesvag", "palmesvag-"]);
        assert_eq!(keys_of("AB 1003", Kind::Road), ["#ab1003", "#1003-"]);
        assert_ne!(road_key("E 4.65"), road_key("E465"));
        assert!(keys_of("?", Kind::Business).is_empty());
    }

    proptest! {
        #![proptest_config(crate::position::samples::seeded(200))]

        /// A letter too few at the end needs no slip, since the start of a name finds it.
        #[test]
        fn the_slips_are_the_keys_at_a_distance_of_one(typed in "[abc]{3,5}", meant in "[abc]{3,5}") {
            prop_assume!(!meant.starts_with(&typed));
            prop_assert_eq!(slips(&typed).contains(&meant), strsim::osa_distance(&typed, &meant) == 1);
        }
    }
}
