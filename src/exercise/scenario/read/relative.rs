//! A place that is told from another: "5 km norr om Gränna", "800 m NE of Vaxholm".

use crate::text;

/// Each point of the compass from north, clockwise, without spaces or hyphens.
const POINTS: [&str; 8] = [
    "n north norr nord",
    "ne northeast no nö nordost nordöst",
    "e east o ö ost öst öster",
    "se southeast so sö sydost sydöst",
    "s south söder syd",
    "sw southwest sv sydväst",
    "w west v väst väster",
    "nw northwest nv nordväst",
];
/// A Swedish "mil" is 10 km. An English mile is left out, since the two are easily mixed up.
const UNITS: [(&str, f64); 3] = [
    ("m meter meters metre metres", 1.0),
    ("km kilometer kilometers kilometre kilometres", 1e3),
    ("mil", 1e4),
];
const MAX_M: f64 = 500_000.0;
pub const REMEDY: &str = "write a distance of up to 500 km and a direction, as in \"5 km norr om Gränna\" or \"800 m NE of Vaxholm\"";

#[derive(Debug, PartialEq)]
pub struct Relative<'a> {
    pub metres: f64,
    pub bearing_deg: f64,
    pub origin: &'a str,
}

/// `None` unless it begins with a figure and has "om" or "of", which no coordinate does.
pub fn read(typed: &str) -> Option<Result<Relative<'_>, &'static str>> {
    let typed = Some(typed.trim()).filter(|it| it.starts_with(|c: char| c.is_ascii_digit()))?;
    let lower = typed.to_ascii_lowercase();
    let at = [" om ", " of "].iter().filter_map(|word| lower.find(word)).min()?;
    let relative = way(&text::clean(&typed[..at]).to_lowercase()).map(|(metres, bearing_deg)| {
        Relative { metres, bearing_deg, origin: typed[at + 4..].trim() }
    });
    Some(relative.ok_or(REMEDY))
}

/// Of a text that is no place, whether it was likely meant as a relative one.
pub fn is_attempt(typed: &str) -> bool {
    typed
        .to_lowercase()
        .split(' ')
        .any(|word| ["km", "mil", "om", "utanför", "outside"].contains(&word))
}

fn way(words: &str) -> Option<(f64, f64)> {
    let (figure, rest) = words.split_at(words.find(char::is_alphabetic)?);
    let (unit, point) = rest.split_once(' ')?;
    let is_among = |names: &str, word: &str| names.split(' ').any(|name| name == word);
    let (_, scale) = UNITS.iter().find(|(names, _)| is_among(names, unit))?;
    let octant = POINTS.iter().position(|names| is_among(names, &point.replace([' ', '-'], "")))?;
    // "1,500 m" is 1.5 m in Swedish and 1,500 m in English.
    let figure = Some(figure.replace(' ', ""))
        .filter(|it| it.split_once(',').is_none_or(|it| it.1.len() != 3))?;
    let metres = scale * figure.replace(',', ".").parse::<f64>().ok()?;
    (metres <= MAX_M).then_some((metres, 45.0 * octant as f64))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_way_is_read_in_swedish_and_in_english() {
        for (typed, metres, bearing_deg, origin) in [
            ("5 km norr om Gränna", 5_000.0, 0.0, "Gränna"),
            ("1,5km Sydväst om Åre", 1_500.0, 225.0, "Åre"),
            ("1 km sydva\u{308}st om Åre", 1_000.0, 225.0, "Åre"),
            ("2 mil NÖ om Mora", 20_000.0, 45.0, "Mora"),
            ("1 200 m ost om 59.4, 18.3", 1_200.0, 90.0, "59.4, 18.3"),
            ("800 metres north-west OF Isle of Man", 800.0, 315.0, "Isle of Man"),
        ] {
            assert_eq!(read(typed), Some(Ok(Relative { metres, bearing_deg, origin })));
        }
    }

    #[test]
    fn what_could_be_misread_is_refused_and_other_places_are_left_alone() {
        for typed in [
            "5 norr om Gränna",
            "5 km om Gränna",
            "3 miles N of Åre",
            "1,500 m N of Åre",
            "900 km S om Åre",
        ] {
            assert!(matches!(read(typed), Some(Err(_))), "{typed}");
        }
        assert_eq!(["Isle of Man", "59.4 N 18.3 E"].map(read), [None, None]);
    }
}
