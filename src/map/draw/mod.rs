//! Draws a map: the ground, then the caller's area, then whatever words there is room for.

mod base;
mod furniture;
mod glyphs;
mod names;
mod raster;
mod scene;
mod sheet;

pub use scene::Scene;

use super::atlas::Shelf;
use super::tiles::Wait;
use super::{Picture, View};
use sheet::Sheet;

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
    furniture::caption(&mut sheet, &stock);
    scene.mark(&mut sheet);
    furniture::grid_labels(&mut sheet);
    names::write(&mut sheet, &mut stock);
    furniture::grid(&mut sheet);
    (glyphs::compose(&sheet), stock.is_whole)
}
