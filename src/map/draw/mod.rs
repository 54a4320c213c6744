//! Draws a map: the ground, then the caller's area, then whatever words there is room for.

mod base;
mod canvas;
mod capabilities;
mod glyphs;
mod labels;
mod named_road;
mod names;
mod picture_data;
mod scale_and_grid;
mod scene;
mod street_names;
mod vehicle;

pub use capabilities::Style;
pub use scene::{Scene, whose};

use super::data::MapData;
use super::tiles::Wait;
use super::{Picture, View};
use canvas::Canvas;

/// The picture, and whether all the data for it was at hand.
pub(super) fn draw(
    data: &MapData,
    wait: Wait,
    view: &View,
    scene: &Scene,
    style: Style,
) -> (Picture, bool) {
    let mut canvas = Canvas::new(*view, style);
    let mut fetched = picture_data::PictureData::new(data, wait);
    base::paint(&mut canvas, &mut fetched);
    scene.outline(&mut canvas);
    scale_and_grid::caption(&mut canvas, &fetched);
    scene.mark(&mut canvas);
    scale_and_grid::grid_labels(&mut canvas);
    names::write(&mut canvas, &mut fetched);
    scale_and_grid::grid(&mut canvas);
    (glyphs::compose(&canvas), fetched.is_whole)
}
