//! Maps as text, from the built-in data and from files that the tests make.

mod drawing;
mod files;
mod index_file;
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
    let (atlas, fix) = (built_in(), Fix::from(shape));
    let scene = Scene { fix: Some(&fix), ..Scene::default() };
    atlas.draw(&atlas.fit(&scene, (80, 24)).unwrap(), &scene, style)
}

fn count(picture: &Picture, is: impl Fn(&Cell) -> bool) -> usize {
    picture.cells.iter().filter(|cell| is(cell)).count()
}

fn middle(picture: &Picture) -> Cell {
    picture.cells[12 * 80 + 40]
}

fn said(atlas: &Atlas, shape: &Shape) -> Vec<String> {
    atlas.whereabouts(shape).into_iter().map(|(label, words)| format!("{label}: {words}")).collect()
}
