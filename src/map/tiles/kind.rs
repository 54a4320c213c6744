//! What a name is the name of, and what each schema calls that.

use super::schema::{Class, Form, Layer};
use super::tags::Tags;

/// The most prominent first. The search index stores these by number, so a change here needs a
/// new version there.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    City,
    Town,
    Village,
    District,
    /// The name is its number.
    Road,
    Island,
    Hamlet,
    Station,
    Lake,
    /// A part of a sea or a lake.
    Bay,
    Quarter,
    Street,
    River,
    Peak,
    Landmark,
    /// A farm, or a named spot where nobody lives.
    Locality,
    Ferry,
    Stop,
    /// A shop, a restaurant or the like.
    Business,
    /// The name is its number.
    House,
}

use Kind::*;

impl Kind {
    const ALL: [Self; 20] = [
        City, Town, Village, District, Road, Island, Hamlet, Station, Lake, Bay, Quarter, Street,
        River, Peak, Landmark, Locality, Ferry, Stop, Business, House,
    ];

    /// The reverse of `as u8`.
    pub fn numbered(number: u8) -> Self {
        Self::ALL.get(usize::from(number)).copied().unwrap_or(Landmark)
    }

    /// It runs along a line. Any other has a point.
    pub fn is_line(self) -> bool {
        matches!(self, Road | Street | River | Ferry)
    }

    pub fn is_settlement(self) -> bool {
        matches!(self, City | Town | Village | District | Hamlet)
    }

    /// For a named feature. `class` is what it is drawn as, if it is.
    pub fn of(layer: Layer, form: Form, class: Option<Class>, tags: &Tags) -> Option<Self> {
        match (layer, form, class) {
            (_, Form::Line, Some(Class::Ferry)) => Some(Ferry),
            (_, Form::Line, Some(Class::River | Class::Stream)) => Some(River),
            (_, _, Some(class)) if class.is_way() => Some(Street),
            (_, _, Some(Class::Pool)) => None,
            (Layer::WaterNames, ..) | (Layer::Water, Form::Point | Form::Area, _) => {
                tags.pick(water).unwrap_or(Some(Lake))
            }
            (Layer::Places | Layer::Earth, Form::Point, _) => tags.pick(place),
            (Layer::Peaks, Form::Point, _) => {
                tags.pick(water).unwrap_or(tags.pick(place).or(Some(Peak)))
            }
            (Layer::WayNames | Layer::Landmarks, Form::Point, _) => Some(Landmark),
            (Layer::PointsOfInterest, Form::Point, _) => {
                tags.pick(point_of_interest).unwrap_or(Some(Business))
            }
            // Older Protomaps names a park, a school or a hospital only by its grounds.
            (Layer::Cover, Form::Area, _) => tags.pick(point_of_interest).flatten(),
            _ => None,
        }
    }
}

fn place(word: &str) -> Option<Kind> {
    Some(match word {
        "city" | "capital" | "state_capital" => City,
        "town" => Town,
        "village" => Village,
        "suburb" => District,
        "hamlet" => Hamlet,
        "quarter" | "macrohood" | "neighbourhood" => Quarter,
        "island" | "islet" => Island,
        "isolated_dwelling" | "farm" | "locality" => Locality,
        _ => return None,
    })
}

/// The inner `None` is for what is known to be of no use.
fn water(word: &str) -> Option<Option<Kind>> {
    match word {
        "lake" | "reservoir" | "pond" => Some(Some(Lake)),
        "bay" | "strait" | "fjord" | "sea" | "ocean" => Some(Some(Bay)),
        "glacier" => Some(Some(Landmark)),
        // A river is named along its line.
        "river" | "riverbank" | "canal" | "fountain" | "swimming_pool" | "basin" => Some(None),
        _ => None,
    }
}

/// The inner `None` is for what bears the name of something else, as an entrance does a street's.
fn point_of_interest(word: &str) -> Option<Option<Kind>> {
    Some(match word {
        "station" | "halt" | "subway" | "bus_station" | "ferry_terminal" => Some(Station),
        "bus_stop" | "tram_stop" => Some(Stop),
        "peak" | "volcano" => Some(Peak),
        "aerodrome" | "airport" | "alpine_hut" | "attraction" | "beach" | "camp_site"
        | "castle" | "cemetery" | "clinic" | "college" | "fire_station" | "golf_course"
        | "harbor" | "hospital" | "library" | "lighthouse" | "mall" | "marina" | "museum"
        | "national_park" | "nature_reserve" | "park" | "place_of_worship" | "police"
        | "school" | "sports_centre" | "stadium" | "theatre" | "theme_park" | "townhall"
        | "university" | "wilderness_hut" | "zoo" => Some(Landmark),
        "atm"
        | "bench"
        | "bicycle_parking"
        | "bicycle_rental"
        | "board"
        | "charging_station"
        | "guidepost"
        | "information"
        | "platform"
        | "post_box"
        | "stop"
        | "subway_entrance"
        | "train_station_entrance"
        | "tree"
        | "vending_machine" => None,
        _ => return None,
    })
}
