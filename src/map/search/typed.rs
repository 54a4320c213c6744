//! What a typed text asks for: a name, a road's number or an address, perhaps in a town.

use crate::map::index::{name_key, road_key};

/// What may stand before a road's number.
const ROAD_WORDS: [&str; 9] =
    ["vag", "vagen", "road", "rv", "riksvag", "lv", "lansvag", "europavag", "route"];
/// What may stand between a name and its town.
const TOWN_WORDS: [&str; 4] = ["i", "in", "vid", "near"];
/// Words that say nothing of which place is meant.
const LEADING_WORDS: [&str; 3] = ["på", "on", "the"];
const MAX_CHARS: usize = 120;

#[derive(Debug, PartialEq)]
pub struct Wanted {
    /// The whole text as a name, which "Terminal 5" may be.
    pub name: Option<String>,
    pub road: Option<String>,
    pub address: Option<Address>,
}

#[derive(Debug, PartialEq)]
pub struct Address {
    pub street: String,
    pub number: u32,
    /// The number with any letter, as a key: "39a".
    pub label: String,
}

impl Wanted {
    /// `None` for what is too long to be a name, or is mostly figures, as a flawed coordinate is.
    pub fn read(typed: &str) -> Option<Self> {
        let words: Vec<&str> = typed.split_whitespace().collect();
        let road = road(&words);
        let [letters, digits] = [char::is_alphabetic, char::is_numeric]
            .map(|is| typed.chars().filter(|c| is(*c)).count());
        let is_name = letters >= 2 && digits <= 4 && typed.chars().count() <= MAX_CHARS;
        let name = is_name.then(|| name_key(typed)).filter(|key| !key.is_empty());
        let address = address(typed).filter(|_| is_name && road.is_none());
        (name.is_some() || road.is_some()).then_some(Self { name, road, address })
    }
}

/// Whether figures that are no coordinate look like an address or a road, perhaps with its town.
pub fn is_address_or_road(typed: &str) -> bool {
    let tidy = tidied(typed);
    let things = in_towns(&tidy).into_iter().map(|(thing, _)| thing).chain([tidy]);
    things
        .filter_map(|thing| Wanted::read(&thing))
        .any(|it| it.road.is_some() || it.address.is_some_and(|it| it.street.len() > 5))
}

/// Without the words that say nothing of where a place is, and with a house's number after its street:
/// "på Nybrogatan nr 61, 3 tr." is "Nybrogatan 61".
pub fn tidied(typed: &str) -> String {
    let is = |word: &str, any: &[&str]| any.contains(&word.to_lowercase().trim_matches(['.', ',']));
    let is_figure = |word: &str| word.starts_with(|c: char| c.is_ascii_digit());
    let mut typed = typed
        .trim_end()
        .trim_end_matches('.')
        .split_whitespace()
        .skip_while(|word| is(word, &LEADING_WORDS));
    let mut words = Vec::new();
    while let Some(word) = typed.next() {
        match word {
            _ if is(word, &["nr", "no", "nummer"]) => {}
            _ if is(word, &["lgh", "vån", "våning"]) => _ = typed.next(),
            _ if is(word, &["tr"]) && words.last().copied().is_some_and(is_figure) => {
                _ = words.pop()
            }
            _ => words.push(word),
        }
    }
    if let [number, street @ ..] = &words[..]
        && is_figure(number)
        && street
            .last()
            .is_some_and(|word| is(word, &["road", "street", "avenue", "lane", "drive"]))
    {
        words.rotate_left(1);
    }
    words.join(" ").trim_end_matches(',').into()
}

/// "E4", "e 4", "E4:an", "274", "väg 274" or "AB 1003".
fn road(words: &[&str]) -> Option<String> {
    let is_titled = words.first().is_some_and(|word| ROAD_WORDS.contains(&name_key(word).as_str()));
    let words = &words[usize::from(is_titled)..];
    let joined = words.concat().to_lowercase();
    let number =
        [":an", "an"].iter().find_map(|ending| joined.strip_suffix(ending)).unwrap_or(&joined);
    let digits = number.trim_start_matches(char::is_alphabetic);
    let (letters, (main, branch)) =
        (&number[..number.len() - digits.len()], digits.split_once('.').unwrap_or((digits, "0")));
    let is_figure = |text: &str, most| {
        (1..=most).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_digit())
    };
    // Figures in two words are the start of a coordinate, and so is one with decimals and no letter.
    let is_road = letters.chars().count() <= 2
        && words.len()
            <= 1 + usize::from(words.first().is_some_and(|first| first.to_lowercase() == letters))
        && (main == digits || letters == "e");
    let letters = if ROAD_WORDS.contains(&letters) { "" } else { letters };
    (is_road && is_figure(main, 4) && is_figure(branch, 2))
        .then(|| road_key(&[letters, digits].concat()))
}

/// "Nybrogatan 61", "Nybrogatan 39A" or "Nybrogatan 57 c".
fn address(typed: &str) -> Option<Address> {
    let typed = typed.trim().trim_end_matches(',');
    let (street, label) = typed.split_at(typed.find(|c: char| c.is_ascii_digit())?);
    let (figures, rest) =
        label.split_at(label.find(|c: char| !c.is_ascii_digit()).unwrap_or(label.len()));
    let is_range =
        rest.strip_prefix('-').is_some_and(|last| last.bytes().all(|byte| byte.is_ascii_digit()));
    let is_letter =
        rest.trim().chars().count() <= 1 && rest.trim().chars().all(char::is_alphabetic);
    let (street, label) = (name_key(street), name_key(if is_range { figures } else { label }));
    (street.len() > 2 && (is_range || is_letter)).then_some(Address {
        street,
        number: figures.parse().ok()?,
        label,
    })
}

/// Each way to take the text as something in a town, with the town second: "Storgatan 5, 185 31
/// Vaxholm", "E4 vid Järna", "Vaxholm Storgatan".
pub fn in_towns(typed: &str) -> Vec<(String, String)> {
    if typed.chars().count() > MAX_CHARS {
        return Vec::new();
    }
    let words: Vec<&str> = typed.split([' ', ',']).filter(|word| !word.is_empty()).collect();
    let splits = (1..words.len()).map(|at| words.split_at(at));
    let both_ways = splits.clone().chain(splits.map(|(town, thing)| (thing, town)));
    let is_figures = |word: &&str| word.bytes().all(|byte| byte.is_ascii_digit());
    let read = both_ways.filter_map(|(thing, town)| {
        let (postcode, town) =
            town.split_at(town.iter().take_while(|word| is_figures(word)).count());
        let town = match town {
            [first, rest @ ..] if TOWN_WORDS.contains(&first.to_lowercase().as_str()) => rest,
            town => town,
        };
        let is_town = !town.is_empty() && !town.concat().contains(|c: char| c.is_ascii_digit());
        (is_town && matches!(postcode.concat().len(), 0 | 5))
            .then(|| (thing.join(" "), town.join(" ")))
    });
    // As Pejl writes it: "Nybrogatan 61, Östermalm, Stockholm".
    let parts: Vec<&str> = typed.split(',').map(str::trim).collect();
    let nested = parts
        .iter()
        .skip(1)
        .filter(|town| parts.len() > 2 && !town.contains(|c: char| c.is_ascii_digit()))
        .map(|town| (parts[0].into(), (*town).into()));
    read.chain(nested).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_road_is_read_however_it_is_said() {
        let road = |typed| Wanted::read(&tidied(typed)).and_then(|it| it.road);
        for typed in ["E4", "e 4", "E4:an", "e4an", "on the E4", "på E4:an", "Europaväg E4"] {
            assert_eq!(road(typed).as_deref(), Some("#e4"), "{typed}");
        }
        for typed in ["274", "väg 274", "road 274", "lv274", "Länsväg 274", "274:an"] {
            assert_eq!(road(typed).as_deref(), Some("#274"), "{typed}");
        }
        assert_eq!(road("AB 1003").as_deref(), Some("#ab1003"));
    }

    #[test]
    fn rule_8_a_flawed_coordinate_is_neither_a_road_nor_an_address() {
        for typed in
            ["59 19", "59.32", "N 59 19", "N59.32", "6580743", "Latitud 59,3293", "lat 59,3"]
        {
            assert!(
                Wanted::read(typed).is_none_or(|it| it.road.is_none() && it.address.is_none()),
                "{typed}"
            );
        }
    }

    #[test]
    fn a_flat_a_floor_and_small_words_are_left_out() {
        for typed in ["på Nybrogatan nr 61, 3 tr.", "Nybrogatan 61 lgh 1101", "Nybrogatan 61."] {
            assert_eq!(tidied(typed), "Nybrogatan 61");
        }
        assert_eq!(tidied("184 Bagot Road"), "Bagot Road 184");
    }

    #[test]
    fn an_address_may_have_a_letter_a_postcode_and_a_town() {
        let address = Address { street: "nybrogatan".into(), number: 57, label: "57c".into() };
        assert_eq!(Wanted::read("Nybrogatan 57 C").unwrap().address, Some(address));
        for typed in [
            "Storgatan 5, 185 31 Vaxholm",
            "Storgatan 5 i Vaxholm",
            "Vaxholm, Storgatan 5",
            "Storgatan 5, Norrhamnen, Vaxholm",
        ] {
            assert!(in_towns(typed).contains(&("Storgatan 5".into(), "Vaxholm".into())), "{typed}");
        }
    }
}
