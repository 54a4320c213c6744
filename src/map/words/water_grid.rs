//! A street map's water as cells, over which it can be followed to its name.

use std::collections::{HashMap, VecDeque};
use std::sync::Arc;

use crate::map::raster::{self, Clip, Filler};
use crate::map::tiles::{Class, Kind, Tile, TileId, Tileset};
use crate::map::view::{Dot, World};

/// A square of the map, with the water that each cell is in.
pub struct Grid {
    corner: World,
    /// A cell's width, as a share of the world's.
    step: f64,
    side: usize,
    pub cells: Vec<Option<Class>>,
    tiles: Vec<(TileId, Arc<Tile>)>,
}

/// What came of following a water across a grid.
pub enum Followed {
    Named(Kind, String),
    /// It goes on past the edge. The grid has only that water left.
    Open(Grid),
    Closed,
}

impl Grid {
    pub fn around(centre: World, metres: f64, side: usize, map: &Tileset) -> Self {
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
            let Some(clip) = grid.clip_of(*id) else { continue };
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

    pub fn middle_of(&self, cell: usize) -> World {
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

    /// Takes away each cell that a lake's shore passes through, so that land too narrow for a cell
    /// still parts two lakes. A line along a tile's edge is no shore.
    fn cut_along_shores(&mut self) {
        let mut cells = std::mem::take(&mut self.cells);
        let is_edge = |leg: &[[f32; 2]]| {
            (0..2).any(|axis| {
                leg.iter().all(|at| at[axis] <= 0.0) || leg.iter().all(|at| at[axis] >= 1.0)
            })
        };
        for (id, tile) in &self.tiles {
            let Some(clip) = self.clip_of(*id) else { continue };
            let shores = tile.drawn.iter().filter(|trace| trace.class == Class::Lake);
            for leg in
                shores.flat_map(|shore| tile.points(shore).windows(2)).filter(|leg| !is_edge(leg))
            {
                raster::trace(leg.iter().map(|at| self.dot(id.world(*at))), &clip, |x, y| {
                    cells[y * self.side + x] = None
                });
            }
        }
        self.cells = cells;
    }

    /// Spreads over water of one class to the nearest name: from what a finer grid has reached, or
    /// else from the middle.
    pub fn follow(mut self, finer: Option<&Self>, class: Class, with_bays: bool) -> Followed {
        if class == Class::Lake {
            self.cut_along_shores();
        }
        let (side, names) = (self.side, self.names(class, with_bays));
        let mut queue: VecDeque<_> = match finer {
            Some(finer) => (0..side * side)
                .filter(|cell| finer.is_wet(self.middle_of(*cell)))
                .map(|cell| (cell % side, cell / side))
                .collect(),
            None => [(side / 2, side / 2)].into(),
        };
        let (mut reached, mut is_open) = (vec![None; side * side], false);
        while let Some((x, y)) = queue.pop_front() {
            if x >= side || y >= side {
                is_open = true;
            } else if self.cells[y * side + x] == Some(class)
                && reached[y * side + x].replace(class).is_none()
            {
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
        if is_open { Followed::Open(Self { cells: reached, ..self }) } else { Followed::Closed }
    }

    fn is_wet(&self, at: World) -> bool {
        let dot @ [x, y] = self.dot(at);
        dot.iter().all(|along| (0.0..self.side as f64).contains(along))
            && self.cells[y as usize * self.side + x as usize].is_some()
    }

    fn clip_of(&self, id: TileId) -> Option<Clip> {
        let whole = Clip { xs: 0..self.side, ys: 0..self.side };
        whole.narrowed(self.dot(id.world([0.0; 2])), self.dot(id.world([1.0; 2])))
    }
}
