//! A position by the towns and the municipalities around it.

use crate::map::area::{Area, length};
use crate::map::data::MapData;
use crate::map::places::{self, Place};
use crate::map::regions::{Region, distinct};
use crate::map::tiles::{Kind, Tileset};
use crate::position::{LatLon, Shape, words};
use crate::text::tr;

/// Beyond this, the nearest place says nothing.
const NEAREST_PLACE_M: f64 = 300_000.0;
/// A place's own point is only somewhere in its middle, so no distance to it is finer than this.
pub const PLACE_STEP_M: f64 = 50.0;
/// The built-in borders have about 4 km between their corners, and leave out most islands.
const BORDER_SLACK_M: [f64; 6] = [0.0, 1_000.0, 2_000.0, 4_000.0, 8_000.0, 16_000.0];
/// A city has at least this many times the people of a place that is part of it.
const CITY_TIMES: u32 = 10;
/// A district or a hamlet is named if its point is this near, and the area no larger.
const LOCAL_M: f64 = 800.0;
/// A village is sought this far off, a step at a time, if it is at most half as far as a town.
const VILLAGE_M: [f64; 2] = [2_000.0, 6_000.0];
/// Every schema has its districts and hamlets by this zoom.
const LOCAL_ZOOM: u8 = 14;

/// In a city, a district whose point is rough may be on the wrong side of the centre, so it is passed over.
pub fn nearest_place(point: LatLon) -> Option<Place> {
    let nearest =
        places::nearest(point).filter(|place| place.at.distance_to(point) <= NEAREST_PLACE_M)?;
    if nearest.slack_m() == 0.0 || city_around(point, nearest.population).is_none() {
        return Some(nearest);
    }
    let exact = around(point).filter(|place| place.slack_m() == 0.0 && !place.is_stop);
    exact.min_by_key(|place| length(point.offset_to(place.at)) as u32).or(Some(nearest))
}

/// The city that a place of so many people is a part of, if it lies at this point.
pub fn city_around(point: LatLon, population: u32) -> Option<Place> {
    let mut larger =
        around(point).take_while(|city| city.population > CITY_TIMES * population.max(2_000));
    larger.find(|city| length(point.offset_to(city.at)) <= city.radius_m())
}

/// Abroad no municipality is given, and a district's name alone would mean nothing.
pub fn foreign_city(point: LatLon) -> Option<String> {
    let district = nearest_place(point).filter(|place| place.country != "SE")?;
    city_around(point, district.population).map(|city| city.name.into())
}

fn around(point: LatLon) -> impl Iterator<Item = Place> {
    places::within([315.0, 135.0].map(|bearing| point.travel(bearing, 30_000.0)))
}

/// "1.4 km NE of Vaxholm", from the nearest town that is built in.
pub fn bearings(shape: &Shape) -> Option<String> {
    let (point, reach_m) = (shape.point(), shape.reach_m());
    let nearest = nearest_place(point)?;
    let rough = Some(nearest.slack_m()).filter(|slack| *slack > 0.0);
    let Some(reach_m) = reach_m.into_iter().chain(rough).reduce(f64::max) else {
        let metres = nearest.at.distance_to(point);
        let way = words::compass(nearest.at.bearing_to(point));
        return Some(if metres < 100.0 {
            tr!("at {}", nearest.name)
        } else {
            tr!("{} {} of {}", words::distance(metres), way, nearest.name)
        });
    };
    let corners = [315.0, 135.0].map(|bearing| point.travel(bearing, reach_m * 1.5));
    let mut candidates = places::within(corners).take(100);
    Some(match candidates.find(|place| shape.contains(place.at)) {
        Some(inside) if reach_m > 1_000.0 => tr!("around {}", inside.name),
        _ => told_from(nearest.name, nearest.at, point, reach_m),
    })
}

/// Distance and direction, no finer than the uncertainty.
fn told_from(name: &str, place: LatLon, point: LatLon, reach_m: f64) -> String {
    let (metres, way) = (place.distance_to(point), words::compass(place.bearing_to(point)));
    let about = |step: f64| {
        let km = words::decimal(((metres / step).round() * step / 1_000.0).to_string());
        tr!("about {} km {} of {}", km, way, name)
    };
    match reach_m {
        // A place's own point is only somewhere in its middle.
        _ if metres <= reach_m.max(200.0) => tr!("near {}", name),
        ..=250.0 => tr!(
            "{} {} of {}",
            words::distance((metres / PLACE_STEP_M).round() * PLACE_STEP_M),
            way,
            name
        ),
        ..=750.0 => about(500.0),
        ..=5_000.0 => about(1_000.0),
        _ => about(5_000.0),
    }
}

/// "near Gärdet" or "2 km S of Ekeby": the street map's nearest place, where that is a better guide
/// than any town. Only a small area is told by a district or an island.
pub fn local_place(area: &Area, map: &Tileset) -> Option<String> {
    let town = nearest_place(area.point);
    let town_m = town.map_or(f64::MAX, |town| town.at.distance_to(area.point));
    let nearest_within = |limit_m: f64, is_wanted: fn(Kind) -> bool| {
        let tiles = map.around(area.point.into(), limit_m, LOCAL_ZOOM);
        let places = tiles.iter().flat_map(|(id, tile)| {
            let wanted = tile.names.iter().filter(|it| is_wanted(it.kind));
            wanted.map(|place| (LatLon::from(id.world(place.at())), &place.text))
        });
        let measured = places.map(|(at, name)| (length(area.point.offset_to(at)), at, name));
        let (metres, at, name) = measured.min_by(|a, b| a.0.total_cmp(&b.0))?;
        (metres <= limit_m && town.is_none_or(|town| town.name != name)).then(|| (at, name.clone()))
    };
    // A city's own point says nothing of where in the city the caller is.
    let is_any = |kind: Kind| {
        kind != Kind::City && (kind.is_settlement() || matches!(kind, Kind::Quarter | Kind::Island))
    };
    if area.reach_m <= LOCAL_M
        && let Some((_, name)) = nearest_within(town_m.min(LOCAL_M), is_any)
    {
        return Some(tr!("near {}", name));
    }
    let is_village = |kind: Kind| kind.is_settlement() && kind != Kind::District;
    let limits = VILLAGE_M.into_iter().map(|limit_m| limit_m.min(town_m / 2.0));
    let (at, name) = limits
        .filter(|limit_m| *limit_m > area.reach_m.max(LOCAL_M))
        .find_map(|limit_m| nearest_within(limit_m, is_village))?;
    Some(told_from(&name, at, area.point, area.reach_m))
}

impl MapData {
    /// Where the shape touches none, the nearest ones, provided that it is in Sweden at all.
    pub fn municipalities_at(&self, shape: &Shape) -> Vec<&str> {
        let point = shape.point();
        let nearest = nearest_place(point);
        let is_swedish = nearest.is_some_and(|place| place.country == "SE");
        let reach_m = shape.reach_m().unwrap_or(0.0);
        let slacks = BORDER_SLACK_M.iter().take(if is_swedish { usize::MAX } else { 1 });
        let mut widening = slacks.map(|slack| match slack {
            0.0 => self.municipalities().touching(shape),
            slack => self
                .municipalities()
                .touching(&Shape::Circle { centre: point, radius_m: reach_m + slack }),
        });
        let mut names = widening.find(|names| !names.is_empty()).unwrap_or_default();
        // A town is in the municipality of its name, even where the rough borders say otherwise.
        let town =
            nearest.filter(|place| is_swedish && place.at.distance_to(point) <= BORDER_SLACK_M[2]);
        let is_close =
            |region: &&Region| region.anchor().distance_to(point) <= 10.0 * BORDER_SLACK_M[3];
        let same_name = self
            .municipalities()
            .all
            .iter()
            .filter(|region| region.name.as_deref() == town.map(|town| town.name));
        let own = same_name.filter(is_close).find_map(|region| region.name.as_deref());
        names.splice(..0, own);
        distinct(names)
    }
}
