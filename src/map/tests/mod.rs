//! Maps as text, from the built-in data and from files that the tests make.

mod drawing;
mod files;
mod fitting;
mod index_file;
mod legend;
mod place_names;
mod roads;
mod search;
mod stops;
mod street_map;
mod street_map_words;
mod words;

use super::samples::Schema;
use super::*;
use crate::position::samples::{self, VAXHOLM, circle};
use crate::position::{Fix, LatLon, Shape};

const PLAIN: Style = Style { ascii: true, colourless: true };
const STYLES: [Style; 4] = [
    Style { ascii: false, colourless: false },
    Style { ascii: false, colourless: true },
    Style { ascii: true, colourless: false },
    PLAIN,
];
/// What the map is given on screens of 80×24, 120×35 and 200×50.
const SIZES: [(usize, usize); 3] = [(38, 14), (63, 26), (109, 46)];
const HELSINKI: LatLon = LatLon::new(60.1707, 24.9440);
const KIRUNA: LatLon = LatLon::new(67.8557, 20.2251);

fn built_in() -> Atlas {
    Atlas::default()
}

/// The made-up surroundings of Vaxholm, in a folder that lasts as long as its first part.
fn sample(schema: Schema) -> (tempfile::TempDir, Atlas) {
    let folder = tempfile::tempdir().unwrap();
    let atlas = with_tiles(&super::samples::write(folder.path(), schema));
    (folder, atlas)
}

fn with_tiles(path: &std::path::Path) -> Atlas {
    Atlas::new(MapFiles { tiles: Some(path.into()), ..MapFiles::default() })
}

/// Metres from the middle of Vaxholm.
fn at(east: f64, north: f64) -> LatLon {
    let [lat, lon] = super::samples::degrees([east, north]);
    LatLon::new(lat, lon)
}

fn search(atlas: &Atlas, typed: &str, area: Option<Shape>) -> Vec<Found> {
    let found = atlas.search(&Query { typed: typed.into(), area }).unwrap();
    found.unwrap_or_else(|why| panic!("{typed}: {why}"))
}

fn around(atlas: &Atlas, centre: LatLon, across_m: f64, style: Style) -> Picture {
    atlas.draw(&View::across(centre, across_m, (80, 24)), &Scene::default(), style)
}

fn fitted(shape: Shape, style: Style) -> Picture {
    drawn(&scene_of(&shape.into()), (80, 24), style)
}

fn scene_of(fix: &Fix) -> Scene<'_> {
    Scene { fix: Some(fix), ..Scene::default() }
}

fn drawn(scene: &Scene, size: (usize, usize), style: Style) -> Picture {
    let atlas = built_in();
    atlas.draw(&atlas.fit(scene, size).unwrap(), scene, style)
}

/// A thin arc, 20 km from its mast.
fn far_arc() -> Shape {
    let (inner_m, outer_m) = (20_000.0, 20_550.0);
    Shape::Arc { mast: VAXHOLM, inner_m, outer_m, start_deg: 80.0, sweep_deg: 20.0 }
}

fn count(picture: &Picture, is: impl Fn(&Cell) -> bool) -> usize {
    picture.cells.iter().filter(|cell| is(cell)).count()
}

fn middle(picture: &Picture) -> Cell {
    picture.cells[11 * 80 + 40]
}

fn said(atlas: &Atlas, shape: &Shape) -> Vec<String> {
    atlas.whereabouts(shape).into_iter().map(|(label, words)| format!("{label}: {words}")).collect()
}
