//! Draws a map: the ground, then the caller's area, then whatever words there is room for.

mod base;
mod canvas;
mod glyphs;
mod names;
mod raster;
mod scale_and_grid;
mod scene;

pub use scene::Scene;

use super::atlas::Shelf;
use super::tiles::Wait;
use super::{Picture, View};
use canvas::Sheet;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Style {
    pub ascii: bool,
    /// Backgrounds are not painted, so glyphs must tell water from land.
    pub colourless: bool,
}

impl Style {
    /// Whether glyphs, and not only backgrounds, show the ground.
    fn is_plain(self) -> bool {
        self.ascii || self.colourless
    }
}

/// The picture, and whether all the data for it was at hand.
pub(super) fn draw(
    shelf: &Shelf,
    wait: Wait,
    view: &View,
    scene: &Scene,
    style: Style,
) -> (Picture, bool) {
    let mut sheet = Sheet::new(*view, style);
    let mut stock = base::Stock::new(shelf, wait);
    base::paint(&mut sheet, &mut stock);
    scene.outline(&mut sheet);
    scale_and_grid::caption(&mut sheet, &stock);
    scene.mark(&mut sheet);
    scale_and_grid::grid_labels(&mut sheet);
    names::write(&mut sheet, &mut stock);
    scale_and_grid::grid(&mut sheet);
    (glyphs::compose(&sheet), stock.is_whole)
}
