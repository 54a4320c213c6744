//! What Pejl draws, and what OpenMapTiles, Protomaps and Shortbread each call it.

use super::tags::Tags;

/// In the order of drawing.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    Land,
    Green,
    Sea,
    Lake,
    /// A river or a canal, as an area.
    Channel,
    /// Water that no boat is on.
    Pool,
    Building,
    Stream,
    River,
    Border,
    Ferry,
    Metro,
    Tram,
    Railway,
    Path,
    Service,
    Street,
    Road,
    MainRoad,
    Highway,
    /// Only its name is drawn.
    Point,
}

impl Class {
    pub fn is_area(self) -> bool {
        self <= Self::Building
    }

    pub fn is_open_water(self) -> bool {
        matches!(self, Self::Sea | Self::Lake | Self::Channel)
    }

    pub fn is_way(self) -> bool {
        (Self::Path..=Self::Highway).contains(&self)
    }
}

/// What a layer holds, whichever schema it is of.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Layer {
    Earth,
    Ocean,
    Water,
    WaterNames,
    Cover,
    Buildings,
    Ways,
    /// Lines that only carry the names of ways, and the points of squares and motorway exits.
    WayNames,
    Borders,
    Places,
    Peaks,
    /// Parks and airfields.
    Landmarks,
    PointsOfInterest,
    Houses,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Point,
    Line,
    Area,
}

/// Layers that only OpenMapTiles has. Its schema asks for a credit of its own.
pub const OPEN_MAP_TILES: [&str; 6] =
    ["transportation", "transportation_name", "place", "poi", "housenumber", "water_name"];

impl Layer {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "earth" => Self::Earth,
            "ocean" => Self::Ocean,
            "water" | "waterway" | "water_polygons" | "water_lines" | "physical_line" => {
                Self::Water
            }
            "water_name" | "water_polygons_labels" | "water_lines_labels" => Self::WaterNames,
            "landcover" | "landuse" | "land" | "natural" => Self::Cover,
            "building" | "buildings" => Self::Buildings,
            "transportation" | "roads" | "streets" | "street_polygons" | "transit" | "ferries" => {
                Self::Ways
            }
            "transportation_name"
            | "street_labels"
            | "street_labels_points"
            | "streets_polygons_labels" => Self::WayNames,
            "boundary" | "boundaries" => Self::Borders,
            "place" | "places" | "place_labels" => Self::Places,
            "mountain_peak" | "physical_point" => Self::Peaks,
            "park" | "aerodrome_label" => Self::Landmarks,
            "poi" | "pois" | "public_transport" => Self::PointsOfInterest,
            "housenumber" | "addresses" => Self::Houses,
            _ => return None,
        })
    }

    /// What a line or an area is.
    pub fn classify(self, form: Form, tags: &Tags) -> Option<Class> {
        match (self, form) {
            (Self::Earth, Form::Area) => Some(Class::Land),
            (Self::Ocean, Form::Area) => Some(Class::Sea),
            (Self::Water, _) if tags.is_tunnel => None,
            (Self::Water, Form::Area) if tags.kind == "glacier" => None,
            (Self::Water, Form::Area) => tags.pick(water).or(Some(Class::Lake)),
            (Self::Water | Self::WaterNames, Form::Line) => tags.pick(waterway),
            (Self::Cover, Form::Area) => tags.pick(cover),
            (Self::Buildings, Form::Area) => Some(Class::Building),
            // A caller may be in a road tunnel or the metro. Other tunnels only hide the streets.
            (Self::Ways | Self::WayNames, Form::Line) => tags
                .pick(way)
                .filter(|class| !(tags.is_tunnel && matches!(class, Class::Railway | Class::Path))),
            // A square or a wide pedestrian street is drawn by its edge.
            (Self::Ways, Form::Area) => {
                tags.pick(|word| (word == "pedestrian").then_some(Class::Street))
            }
            (Self::Borders, Form::Line) if !tags.is_maritime => {
                (tags.admin_level == Some(2) || tags.kind == "country").then_some(Class::Border)
            }
            _ => None,
        }
    }

    pub fn only_has_names(self) -> bool {
        matches!(self, Self::WayNames | Self::WaterNames)
    }
}

fn water(word: &str) -> Option<Class> {
    match word {
        "ocean" | "sea" => Some(Class::Sea),
        "river" | "riverbank" | "canal" => Some(Class::Channel),
        "swimming_pool" | "fountain" | "basin" | "wastewater" => Some(Class::Pool),
        _ => None,
    }
}

fn waterway(word: &str) -> Option<Class> {
    match word {
        "river" | "canal" => Some(Class::River),
        "stream" => Some(Class::Stream),
        _ => None,
    }
}

fn cover(word: &str) -> Option<Class> {
    let green = ["wood", "forest", "park", "grass", "garden", "cemetery", "golf_course"];
    green.contains(&word).then_some(Class::Green)
}

fn way(word: &str) -> Option<Class> {
    Some(match word.trim_end_matches("_link") {
        "motorway" | "trunk" | "highway" => Class::Highway,
        "primary" | "major_road" => Class::MainRoad,
        "secondary" | "tertiary" | "medium_road" => Class::Road,
        "minor" | "minor_road" | "residential" | "unclassified" | "living_street"
        | "pedestrian" => Class::Street,
        "service" | "track" | "busway" => Class::Service,
        "path" | "footway" | "cycleway" | "bridleway" | "steps" => Class::Path,
        "rail" | "railway" | "narrow_gauge" => Class::Railway,
        "subway" | "monorail" => Class::Metro,
        "tram" | "light_rail" | "funicular" | "transit" => Class::Tram,
        "ferry" => Class::Ferry,
        _ => return None,
    })
}
