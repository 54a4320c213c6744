//! Whether an area is mostly water, and which water. Only a street map is asked: the overview's
//! shores are too rough to send a boat by.

use geo::Coord;

use super::water_grid::{Followed, Grid};
use crate::map::World;
use crate::map::area::{Area, length};
use crate::map::tiles::{Class, Kind, Tileset};
use crate::text::{t, tr};

/// Cells a side, for measuring the area and for following the water to its name.
const MEASURED: usize = 48;
const FOLLOWED: usize = 256;
/// The name is sought this far off, a step at a time. A large lake has its name in its middle.
const SOUGHT_M: [f64; 5] = [600.0, 2_000.0, 6_000.0, 20_000.0, 80_000.0];
/// Further off than this, a bay's name says nothing of where the caller is.
const BAY_M: f64 = 6_000.0;

pub struct Water {
    /// Of the area, rounded down to tens.
    pub percent: usize,
    /// "Vättern", "the sea, near Trälhavet" or "a lake".
    pub name: String,
}

impl Water {
    /// Where there is no tile, there is taken to be no water.
    pub fn under(area: &Area, map: &Tileset) -> Option<Self> {
        let grid = Grid::around(area.point.into(), area.reach_m, MEASURED, map);
        let flat = |cell: usize| area.flat(grid.middle_of(cell));
        if grid.cells.iter().all(Option::is_none) {
            return None;
        }
        let inside: Vec<usize> =
            (0..grid.cells.len()).filter(|cell| area.contains(flat(*cell))).collect();
        let wet: Vec<_> =
            inside.iter().filter_map(|cell| Some((flat(*cell), grid.cells[*cell]?))).collect();
        if 2 * wet.len() <= inside.len() {
            return None;
        }
        // The water that is named is the one in the midst of the wet part.
        let midst = wet.iter().fold(Coord::zero(), |sum, (at, _)| sum + *at) / wet.len() as f64;
        let apart = |at: &Coord| length(*at - midst);
        let (start, class) = wet.iter().min_by(|a, b| apart(&a.0).total_cmp(&apart(&b.0)))?;
        let name = name(area.world(*start), *class, map);
        Some(Self { percent: 10 * wet.len() / inside.len() * 10, name })
    }
}

/// A name counts only if it can be reached over the same water, so never a neighbouring pond's.
fn name(start: World, class: Class, map: &Tileset) -> String {
    let sort = match class {
        Class::Sea => t("the sea"),
        Class::Channel => t("a river"),
        _ => t("a lake"),
    };
    let mut reached = None;
    for metres in SOUGHT_M.into_iter().filter(|metres| class == Class::Lake || *metres <= BAY_M) {
        match Grid::around(start, metres, FOLLOWED, map).follow(
            reached.as_ref(),
            class,
            metres <= BAY_M,
        ) {
            Followed::Named(Kind::Bay, name) => return tr!("{}, near {}", sort, name),
            Followed::Named(_, name) if class == Class::Sea => {
                return tr!("{}, near {}", sort, name);
            }
            Followed::Named(_, name) => return name,
            Followed::Open(grid) => reached = Some(grid),
            Followed::Closed => break,
        }
    }
    sort.into()
}
