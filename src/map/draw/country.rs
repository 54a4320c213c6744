//! A view of the whole country: Sweden set off from its neighbours, and its own cities first.

use std::sync::LazyLock;

use super::Scene;
use super::canvas::Canvas;
use super::picture_data::PictureData;
use crate::map::data::MapData;
use crate::map::places::{self, Place};
use crate::map::{Ground, View};
use crate::position::LatLon;

/// From this many metres a dot, the municipalities' rough outline is as good as the coast.
const FROM_M_A_DOT: f64 = 4_000.0;
/// In the order that they get room. By size alone, the north would have no name.
const NAMES: [&str; 8] =
    ["Stockholm", "Göteborg", "Malmö", "Umeå", "Kiruna", "Östersund", "Luleå", "Visby"];
const LEAST_POPULATION: u32 = 15_000;
const CORNERS: [LatLon; 2] = [LatLon::new(69.1, 10.9), LatLon::new(55.3, 24.2)];
/// West of it, a name is written to the left of its city.
pub const MIDDLE_LON: f64 = 12.5;

pub static CITIES: LazyLock<Vec<Place>> = LazyLock::new(|| {
    let towns = places::within(CORNERS).take_while(|town| town.population >= LEAST_POPULATION);
    let towns: Vec<Place> = towns.collect();
    NAMES.iter().filter_map(|name| towns.iter().find(|town| town.name == *name)).copied().collect()
});

/// The whole country, as large as it can be.
pub fn view(size: (usize, usize)) -> View {
    View::fitting(&CORNERS, 0.94, size).unwrap_or(View::across(CORNERS[0], 1e6, size))
}

/// Beside a fix, the country would be taken for its area.
pub fn is_wanted(view: &View, scene: &Scene) -> bool {
    view.metres_per_dot() >= FROM_M_A_DOT && scene.fix.is_none() && scene.rivals.is_empty()
}

pub fn paint(canvas: &mut Canvas, fetched: &mut PictureData) {
    let (view, whole, data) = (canvas.view, canvas.whole(), fetched.data);
    for ring in fetched.fetch(&data.sweden, MapData::sweden).unwrap_or_default() {
        canvas.filler.add(ring.iter().map(|at| view.dot(*at)), &whole);
    }
    let mut is_inside = vec![false; canvas.ground.len()];
    canvas.filler.fill(&whole, &mut is_inside, true, |winding| winding != 0);
    for (ground, is_inside) in canvas.ground.iter_mut().zip(is_inside) {
        if is_inside && *ground == Ground::Land {
            *ground = Ground::Sweden;
        }
    }
}
