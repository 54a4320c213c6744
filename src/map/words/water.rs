//! Whether an area is mostly water, and which water. Only a street map is asked: the overview's
//! shores are too rough to send a boat by.

use std::collections::{HashMap, VecDeque};
use std::sync::Arc;

use geo::Coord;

use crate::map::area::{Area, length};
use crate::map::raster::{self, Clip, Filler};
use crate::map::tiles::{Class, Kind, Tile, TileId, Tileset};
use crate::map::view::{Dot, World};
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

/// A square of the map, with the water that each cell is in.
struct Grid {
    corner: World,
    /// A cell's width, as a share of the world's.
    step: f64,
    side: usize,
    cells: Vec<Option<Class>>,
    tiles: Vec<(TileId, Arc<Tile>)>,
}

/// What came of following a water across a grid.
enum Followed {
    Named(Kind, String),
    /// It goes on past the edge.
    Open,
    Closed,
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
    for metres in SOUGHT_M.into_iter().filter(|metres| class == Class::Lake || *metres <= BAY_M) {
        match Grid::around(start, metres, FOLLOWED, map).follow(class, metres <= BAY_M) {
            Followed::Named(Kind::Bay, name) => return tr!("{}, near {}", sort, name),
            Followed::Named(_, name) if class == Class::Sea => {
                return tr!("{}, near {}", sort, name);
            }
            Followed::Named(_, name) => return name,
            Followed::Open => {}
            Followed::Closed => break,
        }
    }
    sort.into()
}

impl Grid {
    fn around(centre: World, metres: f64, side: usize, map: &Tileset) -> Self {
        let half = metres / centre.parallel_m();
        let mut grid = Self {
            corner: World { x: centre.x - half, y: centre.y - half },
            step: 2.0 * half / side as f64,
            side,
            cells: Vec::new(),
            tiles: map.around(centre, metres, u8::MAX),
        };
        let (mut cells, mut filler) = (vec![None; side * side], Filler::new([side; 2]));
        for (id, tile) in &grid.tiles {
            let dot = |at: &[f32; 2]| grid.dot(id.world(*at));
            let whole = Clip { xs: 0..side, ys: 0..side };
            let Some(clip) = whole.narrowed(dot(&[0.0; 2]), dot(&[1.0; 2])) else { continue };
            for traces in tile
                .drawn
                .chunk_by(|a, b| a.class == b.class)
                .filter(|it| it[0].class.is_open_water())
            {
                traces
                    .iter()
                    .for_each(|trace| filler.add(tile.points(trace).iter().map(dot), &clip));
                filler.fill(&clip, &mut cells, Some(traces[0].class), |winding| winding != 0);
            }
        }
        grid.cells = cells;
        grid
    }

    fn dot(&self, at: World) -> Dot {
        [(at.x - self.corner.x) / self.step, (at.y - self.corner.y) / self.step]
    }

    fn middle_of(&self, cell: usize) -> World {
        let along = |from: f64, index: usize| from + (index as f64 + 0.5) * self.step;
        World {
            x: along(self.corner.x, cell % self.side),
            y: along(self.corner.y, cell / self.side),
        }
    }

    /// The names of waters, by cell. A river is named along its line, which also runs through lakes.
    fn names(&self, class: Class, with_bays: bool) -> HashMap<usize, (Kind, &str)> {
        let (mut names, whole) = (HashMap::new(), Clip { xs: 0..self.side, ys: 0..self.side });
        for (id, tile) in &self.tiles {
            let waters = tile.names.iter().filter(|name| match name.kind {
                Kind::River => class == Class::Channel,
                Kind::Bay => with_bays,
                kind => kind == Kind::Lake && class != Class::Channel,
            });
            for name in waters {
                let path = tile.points(&name.trace).iter().map(|at| self.dot(id.world(*at)));
                raster::trace(path, &whole, |x, y| {
                    names.insert(y * self.side + x, (name.kind, name.text.as_str()));
                });
            }
        }
        names
    }

    /// Spreads from the middle over water of one class, to the nearest name.
    fn follow(&self, class: Class, with_bays: bool) -> Followed {
        let (side, names) = (self.side, self.names(class, with_bays));
        let mut is_left: Vec<bool> = self.cells.iter().map(|cell| *cell == Some(class)).collect();
        let (mut queue, mut end) = (VecDeque::from([(side / 2, side / 2)]), Followed::Closed);
        while let Some((x, y)) = queue.pop_front() {
            if x >= side || y >= side {
                end = Followed::Open;
            } else if std::mem::take(&mut is_left[y * side + x]) {
                if let Some((kind, name)) = names.get(&(y * side + x)) {
                    return Followed::Named(*kind, (*name).into());
                }
                queue.extend([
                    (x + 1, y),
                    (x.wrapping_sub(1), y),
                    (x, y + 1),
                    (x, y.wrapping_sub(1)),
                ]);
            }
        }
        end
    }
}
