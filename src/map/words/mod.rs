//! A position in words. They claim no more than the uncertainty allows, and never give an address.

mod list;
mod towns;
mod water;
mod water_grid;
mod ways;

pub use towns::PLACE_STEP_M;
pub use towns::{city_around, nearest_place};
pub use ways::road_name;

use super::area::Area;
use super::data::MapData;
use crate::position::Shape;
use crate::text::{t, tr};
use list::listed;
use water::Water;
use ways::Ways;

/// Labelled lines that say where a shape is, the most telling first.
pub type Whereabouts = Vec<(String, String)>;

/// What can be said without reading any file.
pub fn at_once(shape: &Shape) -> Whereabouts {
    Vec::from_iter(towns::bearings(shape).map(|words| (t("Place").into(), words)))
}

impl MapData {
    pub fn whereabouts(&self, shape: &Shape) -> Whereabouts {
        std::thread::scope(|scope| {
            // The first time, the borders are read while the tiles are.
            if self.municipalities.get().is_none() {
                scope.spawn(|| self.municipalities());
            }
            self.describe(shape)
        })
    }

    fn describe(&self, shape: &Shape) -> Whereabouts {
        let area = Area::of(shape);
        // A bare point may be kilometres off, so nothing is said of the ground under it.
        let map =
            self.streets().filter(|map| area.reach_m > 0.0 && map.about.covers(area.point.into()));
        let ways = map.map(|map| Ways::at(&area, map));
        let water = map.and_then(|map| Water::under(&area, map));
        let place = [
            water.as_ref().map(|water| tr!("mostly water ({})", water.name)),
            ways.as_ref().and_then(Ways::lead),
            map.and_then(|map| towns::local_place(&area, map)),
            towns::bearings(shape),
            towns::foreign_city(area.point),
        ];
        let any = |names: &[&str]| (!names.is_empty()).then(|| listed(names, t("or")));
        let own = [
            (
                t("Place"),
                place.into_iter().flatten().reduce(|start, more| format!("{start}, {more}")),
            ),
            (
                t("Water"),
                water.map(|water| tr!("{} % of the area, by the street map", water.percent)),
            ),
            (t("Streets"), ways.as_ref().and_then(Ways::streets)),
            (t("Roads"), ways.as_ref().and_then(Ways::roads)),
        ];
        let layers =
            self.layers().iter().map(|layer| (layer.title.as_str(), any(&layer.touching(shape))));
        let municipalities =
            any(&self.municipalities_at(shape)).map(|names| tr!("{} (approx.)", names));
        let lines = own.into_iter().chain(layers).chain([(t("Municipality"), municipalities)]);
        lines.filter_map(|(label, words)| Some((label.into(), words?))).collect()
    }
}
