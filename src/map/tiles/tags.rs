//! The properties of a feature that matter here, whatever its schema calls them.

use fast_mvt::{MvtFeatureRef, MvtValueRef};

#[derive(Debug, Default)]
pub struct Tags<'a> {
    /// `class` in OpenMapTiles, `kind` in the others, `pmap:kind` in older Protomaps.
    pub kind: &'a str,
    /// OpenStreetMap's own values, which are finer. A feature may have several.
    details: [&'a str; 3],
    pub name: Option<&'a str>,
    /// Each may list several road numbers.
    refs: Vec<&'a str>,
    pub house_number: Option<&'a str>,
    pub is_tunnel: bool,
    pub admin_level: Option<u64>,
    pub is_maritime: bool,
}

impl<'a> Tags<'a> {
    pub fn of(feature: MvtFeatureRef<'a>) -> Self {
        let mut tags = Self::default();
        for (key, value) in feature.properties().flatten() {
            match (key, value) {
                (_, MvtValueRef::String("")) => {}
                ("tunnel" | "is_tunnel", _) => tags.is_tunnel = number(value) == Some(1),
                ("maritime", _) => tags.is_maritime = number(value) == Some(1),
                ("admin_level", _) => tags.admin_level = number(value),
                (_, MvtValueRef::String(text)) => tags.add(key, text),
                _ => {}
            }
        }
        tags
    }

    fn add(&mut self, key: &str, text: &'a str) {
        match key {
            "class" | "kind" | "pmap:kind" => self.kind = text,
            "subclass" | "kind_detail" | "pmap:kind_detail" | "highway" | "railway"
            | "waterway" | "water" | "natural" | "place" | "amenity" | "shop" | "tourism"
            | "leisure" | "historic" | "man_made" => {
                self.details.rotate_right(1);
                self.details[0] = text;
            }
            "name" => self.name = Some(text),
            "name:latin" => self.name = self.name.or(Some(text)),
            "ref" | "route_1_ref" | "route_2_ref" | "route_3_ref" => self.refs.push(text),
            "housenumber" | "addr_housenumber" | "number" => self.house_number = Some(text),
            "brunnel" => self.is_tunnel = text == "tunnel",
            _ => {}
        }
    }

    /// What the finest word that is known stands for.
    pub fn pick<T>(&self, meaning: impl Fn(&str) -> Option<T>) -> Option<T> {
        let words = self.details.into_iter().chain([self.kind]);
        words.filter(|word| !word.is_empty()).find_map(meaning)
    }

    /// As they are signposted: OpenStreetMap's "E 4" is "E4".
    pub fn road_numbers(&self) -> Vec<String> {
        let mut numbers = Vec::new();
        for number in self.refs.iter().flat_map(|listed| listed.split([';', '\n'])).map(str::trim) {
            let number = number.strip_prefix("E ").map_or(number.into(), |rest| format!("E{rest}"));
            if number.contains(|c: char| c.is_ascii_digit()) && !numbers.contains(&number) {
                numbers.push(number);
            }
        }
        numbers
    }
}

fn number(value: MvtValueRef) -> Option<u64> {
    match value {
        MvtValueRef::String(text) => text.parse().ok().or((text == "yes").then_some(1)),
        MvtValueRef::Int(n) | MvtValueRef::SInt(n) => n.try_into().ok(),
        MvtValueRef::UInt(n) => Some(n),
        MvtValueRef::Float(n) => Some(n as u64),
        MvtValueRef::Double(n) => Some(n as u64),
        MvtValueRef::Bool(is) => Some(is.into()),
        MvtValueRef::Null => None,
    }
}
