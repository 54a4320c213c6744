//! The streets and the numbered roads at a position.

use super::list::listed;
use crate::map::area::{Area, length, nearest_on};
use crate::map::regions::distinct;
use crate::map::tiles::{Kind, Name, Tileset};
use crate::position::words;
use crate::text::{t, tr};

/// A street further than this from the area is no help.
const NEAR_M: f64 = 200.0;
/// A second street is named if it is at most this much further off than the area reaches.
const CORNER_M: f64 = 60.0;
/// The largest uncertainty at which a fix is on a road, is by a street, has its streets listed, and
/// has its roads listed.
const ON_ROAD_M: f64 = 50.0;
const BY_STREET_M: f64 = 150.0;
const STREETS_M: f64 = 500.0;
const ROADS_M: f64 = 15_000.0;
/// From the middle of a carriageway to its verge.
const VERGE_M: f64 = 10.0;

/// The nearest first.
pub struct Ways {
    all: Vec<Way>,
    reach_m: f64,
}

struct Way {
    name: Option<String>,
    numbers: Vec<String>,
    /// From the point to pass on.
    metres: f64,
    is_within: bool,
    is_tunnel: bool,
}

impl Ways {
    pub fn at(area: &Area, map: &Tileset) -> Self {
        let (reach_m, mut all) = (area.reach_m, Vec::new());
        let tiles =
            (reach_m <= ROADS_M).then(|| map.around(area.point.into(), reach_m + NEAR_M, u8::MAX));
        for (id, tile) in tiles.into_iter().flatten() {
            // The name and the numbers of one line come together.
            for names in tile.names.chunk_by(|a, b| a.trace.bounds == b.trace.bounds) {
                let texts =
                    |kind| names.iter().filter(move |it| it.kind == kind).map(|it| it.text.clone());
                let Name { kind, trace, is_tunnel, .. } = &names[0];
                let [low, high] = trace.bounds.map(|corner| area.flat(id.world(corner)));
                let is_near = low.x.max(low.y).max(-high.x).max(-high.y) <= reach_m + NEAR_M;
                if !is_near || !matches!(kind, Kind::Street | Kind::Road) {
                    continue;
                }
                let legs = || area.legs(tile.points(trace).iter().map(|at| id.world(*at)));
                let metres = legs().map(|leg| length(nearest_on(leg))).fold(f64::MAX, f64::min);
                let name = texts(Kind::Street).next().filter(|_| reach_m <= STREETS_M);
                let numbers: Vec<String> = texts(Kind::Road).collect();
                if metres <= reach_m + NEAR_M && (name.is_some() || !numbers.is_empty()) {
                    let is_within = legs().any(|leg| area.meets(leg));
                    all.push(Way { name, numbers, metres, is_within, is_tunnel: *is_tunnel });
                }
            }
        }
        all.sort_by(|a, b| a.metres.total_cmp(&b.metres));
        Self { all, reach_m }
    }

    /// "on road 274", or "by Storgatan and Åkervägen". A fix is never on a street, which would be
    /// taken for an address, nor by a tunnel, which may lie far below.
    pub fn lead(&self) -> Option<String> {
        let mut ways = self.all.iter().filter(|way| !way.is_tunnel && self.reach_m <= BY_STREET_M);
        let nearest = ways.next()?;
        let is_on = self.reach_m <= ON_ROAD_M
            && nearest.metres <= VERGE_M + self.reach_m.min(1.5 * VERGE_M);
        if is_on && !nearest.numbers.is_empty() {
            return Some(tr!("on {}", nearest.in_words()));
        }
        let second = ways
            .find(|way| !way.is_like(nearest))
            .filter(|way| way.metres <= self.reach_m + CORNER_M);
        let both: Vec<String> = [nearest].into_iter().chain(second).map(Way::in_words).collect();
        Some(if nearest.metres <= self.reach_m + CORNER_M {
            tr!("by {}", listed(&both, t("and")))
        } else {
            tr!("{} from {}", words::distance((nearest.metres / 10.0).round() * 10.0), both[0])
        })
    }

    /// "nearest Storgatan, 20 m away; in the area Åkervägen".
    pub fn streets(&self) -> Option<String> {
        let named = || self.all.iter().filter_map(|way| Some((way.name.as_deref()?, way)));
        let within = distinct(named().filter(|(_, way)| way.is_within).map(|(name, _)| name));
        let nearest =
            named().next().filter(|_| self.reach_m <= BY_STREET_M).map(|(name, way)| match within
                .contains(&name)
            {
                true => tr!("nearest {}", name),
                false => tr!("nearest {}, {} away", name, words::distance(way.metres)),
            });
        let has_others = within.len() > usize::from(nearest.is_some());
        let within = has_others.then(|| tr!("in the area {}", listed(&within, t("and"))));
        nearest.into_iter().chain(within).reduce(|first, second| format!("{first}; {second}"))
    }

    /// "in the area E4 and 274", for an area that is too large to be by any.
    pub fn roads(&self) -> Option<String> {
        let within = self.all.iter().filter(|way| way.is_within && self.reach_m > BY_STREET_M);
        let numbers = distinct(within.flat_map(|way| &way.numbers));
        (!numbers.is_empty()).then(|| tr!("in the area {}", listed(&numbers, t("and"))))
    }
}

impl Way {
    /// "E4/E20", "road 274 (Kungsgatan)" or "Storgatan".
    fn in_words(&self) -> String {
        let road = (!self.numbers.is_empty()).then(|| road_name(&self.numbers.join("/")));
        match (road, &self.name) {
            (Some(road), Some(name)) => format!("{road} ({name})"),
            (road, name) => road.or(name.clone()).unwrap_or_default(),
        }
    }

    fn is_like(&self, other: &Self) -> bool {
        (self.name.is_some() && self.name == other.name)
            || self.numbers.iter().any(|number| other.numbers.contains(number))
    }
}

/// "road 274". A number that starts with a letter is a name by itself.
pub fn road_name(number: &str) -> String {
    if number.starts_with(|c: char| c.is_ascii_digit()) {
        tr!("road {}", number)
    } else {
        number.into()
    }
}
