//! A civic address, and the names of its parts.

use serde::{Deserialize, Serialize};

use crate::text::t;

/// The codes of RFC 5139, which MLP shares, each with its label. The finest parts of a place come
/// first, as an address is read out.
#[rustfmt::skip]
const LABELS: &[(&str, &str)] = &[
    ("NAM", "name"), ("LMK", "landmark"), ("PRM", "before the street"),
    ("PRD", "direction before"), ("RD", "street"), ("A6", "street"),
    ("STS", "street type"), ("POD", "direction after"), ("POM", "after the street"),
    ("RDSEC", "road section"), ("RDBR", "road branch"), ("RDSUBBR", "side road"),
    ("HNO", "number"), ("HNS", "number suffix"), ("BLD", "building"),
    ("FLR", "floor"), ("UNIT", "unit"), ("ROOM", "room"),
    ("SEAT", "seat"), ("LOC", "location"), ("PLC", "kind of place"),
    ("POBOX", "post box"), ("PC", "postcode"), ("postcode", "postcode"),
    ("PCN", "postal town"), ("A5", "neighbourhood"), ("A4", "district"),
    ("A3", "town"), ("A2", "county"), ("A1", "region"),
    ("country", "country"), ("ADDCODE", "code"),
];

/// ETSI's `caller_location`, MLP's `civicloc` or PIDF-LO's `civicAddress`.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Address {
    pub name: Option<String>,
    pub lines: Vec<String>,
    /// The same lines, each after the code or the element's name that it was sent under.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub parts: Vec<(String, String)>,
}

impl Address {
    /// Each part under its label, or under its own code where that has none.
    pub fn labelled(&self) -> Vec<(&str, &str)> {
        let known = |code: &str| LABELS.iter().position(|(it, _)| it.eq_ignore_ascii_case(code));
        let mut parts = Vec::from_iter(&self.parts);
        parts.sort_by_key(|(code, _)| known(code));
        let parts = parts.into_iter().map(|(code, text)| (code.as_str(), text.as_str()));
        parts.map(|(code, text)| (known(code).map_or(code, |at| LABELS[at].1), text)).collect()
    }

    /// "Kim Berg, street Hamngatan, number 4, floor 3", if there is anything.
    pub fn in_words(&self) -> Option<String> {
        let with_label = |(label, text): (&str, &str)| {
            let is_free_text = label.to_ascii_lowercase().contains("line");
            if is_free_text { text.to_owned() } else { format!("{} {text}", t(label)) }
        };
        let parts = if self.parts.is_empty() {
            self.lines.clone()
        } else {
            self.labelled().into_iter().map(with_label).collect()
        };
        let all: Vec<String> = self.name.clone().into_iter().chain(parts).collect();
        (!all.is_empty()).then(|| all.join(", "))
    }
}
