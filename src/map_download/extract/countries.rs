//! The countries that can be asked for by name.

use std::collections::BTreeMap;

use geo::{Coord, LineString};

use super::area::{Area, Bounds};
use crate::map::swedish_borders;
use crate::position::LatLon;
use crate::text;

struct Country {
    /// The English one first. The others are in ASCII, as what is typed is before it is compared.
    names: &'static [&'static str],
    capital: LatLon,
    boxes: fn() -> Vec<Bounds>,
}

const COUNTRIES: [Country; 5] = [
    Country {
        names: &["Sweden", "Sverige", "SE", "SWE"],
        capital: LatLon::new(59.3293, 18.0686),
        boxes: sweden,
    },
    Country {
        names: &["Denmark", "Danmark", "DK", "DNK"],
        capital: LatLon::new(55.6761, 12.5683),
        boxes: || boxes(&[[7.7, 54.4, 13.0, 58.0], [14.3, 54.8, 15.6, 55.5]]),
    },
    Country {
        names: &["Finland", "Suomi", "FI", "FIN"],
        capital: LatLon::new(60.1707, 24.9440),
        boxes: || {
            boxes(&[[19.0, 59.4, 31.8, 64.0], [22.8, 64.0, 30.8, 68.2], [20.3, 68.2, 29.6, 70.2]])
        },
    },
    Country {
        names: &["Iceland", "Island", "IS", "ISL"],
        capital: LatLon::new(64.1466, -21.9426),
        boxes: || boxes(&[[-25.1, 63.1, -12.9, 66.8]]),
    },
    Country {
        names: &["Norway", "Norge", "Noreg", "NO", "NOR"],
        capital: LatLon::new(59.9139, 10.7522),
        boxes: || {
            boxes(&[
                [4.0, 57.7, 13.1, 63.8],
                [7.6, 63.8, 15.0, 66.0],
                [11.0, 66.0, 18.4, 69.6],
                [16.0, 68.2, 31.8, 71.4],
            ])
        },
    },
];

/// The territorial sea's 22 km, and what the built-in borders can be off by.
const MARGIN_KM: f64 = 30.0;
const KM_A_DEGREE: f64 = 111.2;
/// A municipality is cut into strips this many degrees high, so that boxes can follow its border.
const STRIP: f64 = 0.1;

/// These lie too far from any built-in border for its margin to hold their waters.
const OUTER_ISLANDS: [LatLon; 14] = [
    LatLon::new(65.57, 23.75), // Sandskär
    LatLon::new(65.53, 23.56), // Malören
    LatLon::new(65.31, 22.37), // Rödkallen
    LatLon::new(63.81, 21.00), // Stora Fjäderägg
    LatLon::new(63.59, 20.75), // Holmögadd
    LatLon::new(60.30, 19.13), // Märket
    LatLon::new(59.75, 19.41), // Söderarm
    LatLon::new(59.44, 19.50), // Svenska Högarna
    LatLon::new(59.28, 19.03), // Grönskär
    LatLon::new(58.96, 18.57), // Huvudskär
    LatLon::new(58.58, 11.06), // Väderöarna
    LatLon::new(58.37, 19.25), // Gotska Sandön
    LatLon::new(57.96, 19.35), // Fårö
    LatLon::new(55.95, 15.70), // Utklippan
];

pub fn country(name: &str) -> Result<Area, String> {
    let typed = text::ascii(name.trim());
    let is_meant = |it: &&Country| it.names.iter().any(|name| name.eq_ignore_ascii_case(&typed));
    let Some(Country { names, capital, boxes }) = COUNTRIES.iter().find(is_meant) else {
        let known = COUNTRIES.map(|country| country.names[0]).join(", ");
        return Err(format!(
            "Pejl knows no country by that name, only {known}; \
             for anywhere else, give --bbox W,S,E,N"
        ));
    };
    Ok(Area { country: Some(names[0]), boxes: boxes(), sample: *capital })
}

fn boxes(sides: &[[f64; 4]]) -> Vec<Bounds> {
    sides.iter().map(|&[west, south, east, north]| Bounds { west, south, east, north }).collect()
}

fn sweden() -> Vec<Bounds> {
    let islands = OUTER_ISLANDS.map(|at| point(Coord { x: at.lon, y: at.lat }));
    swedish_borders().iter().flat_map(strips).chain(islands).map(widened).collect()
}

/// Boxes that together hold all that is inside a ring.
fn strips(ring: &LineString) -> impl Iterator<Item = Bounds> + use<> {
    let mut strips = BTreeMap::<i32, Bounds>::new();
    for line in ring.lines() {
        let edge = point(line.start).join(point(line.end));
        let [low, high] = [edge.south, edge.north].map(|lat| (lat / STRIP).floor() as i32);
        for row in low..=high {
            let south = edge.south.max(f64::from(row) * STRIP);
            let part = Bounds { south, north: edge.north.min(f64::from(row + 1) * STRIP), ..edge };
            strips.entry(row).and_modify(|strip| *strip = strip.join(part)).or_insert(part);
        }
    }
    strips.into_values()
}

fn point(Coord { x, y }: Coord) -> Bounds {
    Bounds { west: x, south: y, east: x, north: y }
}

fn widened(Bounds { west, south, east, north }: Bounds) -> Bounds {
    let lat = MARGIN_KM / KM_A_DEGREE;
    let lon = lat / (north + lat).to_radians().cos();
    Bounds { west: west - lon, south: south - lat, east: east + lon, north: north + lat }
}
