//! What Pejl draws, and what OpenMapTiles, Protomaps and Shortbread each call it.

/// In the order of drawing.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    Land,
    Green,
    Sea,
    Lake,
    Building,
    Stream,
    River,
    Border,
    Path,
    Service,
    Street,
    Railway,
    Road,
    MainRoad,
    Highway,
    /// A named place: 0 is a city, and 4 a neighbourhood.
    Place(u8),
}

impl Class {
    pub fn is_area(self) -> bool {
        self <= Self::Building
    }

    pub fn is_way(self) -> bool {
        (Self::Path..=Self::Highway).contains(&self) && self != Self::Railway
    }
}

/// What a layer holds, whichever schema it is of.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Layer {
    Earth,
    Ocean,
    Water,
    Cover,
    Buildings,
    Ways,
    /// Lines that only carry the names of ways.
    WayNames,
    Borders,
    Places,
}

/// The properties of a feature that matter here.
#[derive(Debug, Default)]
pub struct Tags<'a> {
    /// `class` in OpenMapTiles, `kind` in the others, `pmap:kind` in older Protomaps.
    pub kind: &'a str,
    /// The OpenStreetMap value, where Protomaps gives it beside a coarser kind.
    pub detail: &'a str,
    pub name: Option<&'a str>,
    pub is_tunnel: bool,
    pub admin_level: Option<u64>,
    pub is_maritime: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Point,
    Line,
    Area,
}

impl Layer {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "earth" => Self::Earth,
            "ocean" => Self::Ocean,
            "water" | "waterway" | "water_polygons" | "water_lines" | "physical_line" => {
                Self::Water
            }
            "landcover" | "landuse" | "land" | "natural" => Self::Cover,
            "building" | "buildings" => Self::Buildings,
            "transportation" | "roads" | "streets" | "transit" => Self::Ways,
            "transportation_name" | "street_labels" => Self::WayNames,
            "boundary" | "boundaries" => Self::Borders,
            "place" | "places" | "place_labels" => Self::Places,
            _ => return None,
        })
    }

    pub fn classify(self, form: Form, tags: &Tags) -> Option<Class> {
        let either =
            |pick: fn(&str) -> Option<Class>| pick(tags.detail).or_else(|| pick(tags.kind));
        match (self, form) {
            (Self::Earth, Form::Area) => Some(Class::Land),
            (Self::Ocean, Form::Area) => Some(Class::Sea),
            (Self::Water, _) if tags.is_tunnel => None,
            (Self::Water, Form::Area) if matches!(tags.kind, "ocean" | "sea") => Some(Class::Sea),
            (Self::Water, Form::Area) => (tags.kind != "glacier").then_some(Class::Lake),
            (Self::Water, Form::Line) => either(waterway),
            (Self::Cover, Form::Area) => either(cover),
            (Self::Buildings, Form::Area) => Some(Class::Building),
            // A caller may be in a road tunnel, but tracks underground only hide the streets.
            (Self::Ways | Self::WayNames, Form::Line) => either(way)
                .filter(|class| !(tags.is_tunnel && matches!(class, Class::Railway | Class::Path))),
            (Self::Borders, Form::Line) if !tags.is_maritime => {
                (tags.admin_level == Some(2) || tags.kind == "country").then_some(Class::Border)
            }
            (Self::Places, Form::Point) => either(place),
            _ => None,
        }
    }
}

fn waterway(kind: &str) -> Option<Class> {
    match kind {
        "river" | "canal" => Some(Class::River),
        "stream" => Some(Class::Stream),
        _ => None,
    }
}

fn cover(kind: &str) -> Option<Class> {
    let green = ["wood", "forest", "park", "grass", "garden", "cemetery", "golf_course"];
    green.contains(&kind).then_some(Class::Green)
}

fn way(kind: &str) -> Option<Class> {
    Some(match kind.trim_end_matches("_link") {
        "motorway" | "trunk" | "highway" => Class::Highway,
        "primary" | "major_road" => Class::MainRoad,
        "secondary" | "tertiary" | "medium_road" => Class::Road,
        "minor" | "minor_road" | "residential" | "unclassified" | "living_street"
        | "pedestrian" => Class::Street,
        "service" | "track" | "busway" => Class::Service,
        "path" | "footway" | "cycleway" | "bridleway" => Class::Path,
        "rail" | "railway" | "narrow_gauge" => Class::Railway,
        _ => return None,
    })
}

fn place(kind: &str) -> Option<Class> {
    Some(Class::Place(match kind {
        "city" | "capital" | "state_capital" => 0,
        "town" => 1,
        "village" | "suburb" | "locality" => 2,
        "hamlet" | "island" | "quarter" | "macrohood" => 3,
        "neighbourhood" | "islet" | "isolated_dwelling" | "farm" => 4,
        _ => return None,
    }))
}
