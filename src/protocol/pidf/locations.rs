//! Finds each location in a presence document, however deep, and ranks it.

use jiff::Timestamp;

use super::local_names::{local, local_name};
use crate::protocol::xml::Element;

pub struct Location<'a> {
    pub info: &'a Element,
    /// The element round it, which has its method.
    pub geopriv: &'a Element,
    pub time: Option<Timestamp>,
    pub rank: Rank,
}

/// The least counts most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank {
    pub is_manual: bool,
    pub holder: Holder,
}

/// In the order of RFC 5491 clause 3, rule 8.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Holder {
    Device,
    Tuple,
    Person,
}

/// Those that are whole, by rank and then as they come.
pub fn locations(root: &Element) -> Vec<Location<'_>> {
    let mut found = Vec::new();
    collect(root, Holder::Tuple, None, &mut found);
    found.sort_by_key(|location| location.rank);
    found
}

fn collect<'a>(
    parent: &'a Element,
    holder: Holder,
    time: Option<Timestamp>,
    found: &mut Vec<Location<'a>>,
) {
    let stated = local(parent, "timestamp").filter(|time| time.whole);
    let time = stated.map_or(time, |time| time.text().parse().ok());
    for child in &parent.children {
        match local_name(child).to_ascii_lowercase().as_str() {
            "location-info" if child.whole => {
                let is_manual = local(parent, "method")
                    .is_some_and(|it| it.text().eq_ignore_ascii_case("Manual"));
                found.push(Location {
                    info: child,
                    geopriv: parent,
                    time,
                    rank: Rank { is_manual, holder },
                });
            }
            // This tells of the provider or the subscriber, and not of the call (RFC 7852).
            "provided-by" => {}
            "device" => collect(child, Holder::Device, time, found),
            "person" => collect(child, Holder::Person, time, found),
            _ => collect(child, holder, time, found),
        }
    }
}
