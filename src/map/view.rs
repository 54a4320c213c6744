//! What part of the world is shown, and where on the screen a point falls.
//!
//! Web Mercator keeps angles, so a circle is round at any latitude. A cell is taken to be twice
//! as tall as wide, which makes its 2 × 4 braille dots square.

use std::f64::consts::{PI, TAU};

use crate::position::LatLon;

const EQUATOR_M: f64 = 40_075_017.0;
/// Dots round the world, at the widest zoom.
const WIDEST_SCALE: f64 = 64.0;
const CLOSEST_M_A_DOT: f64 = 0.06;
/// Under the ground: the legend, and the scale with the credit.
const FOOT_ROWS: usize = 2;

/// A place on the screen, in dots from the top left.
pub type Dot = [f64; 2];

/// Shares of the world's width, east from the date line and south from 85° N.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct World {
    pub x: f64,
    pub y: f64,
}

impl From<LatLon> for World {
    fn from(point: LatLon) -> Self {
        let north = point.lat.clamp(-89.999, 89.999).to_radians().tan().asinh();
        Self { x: point.lon / 360.0 + 0.5, y: 0.5 - north / TAU }
    }
}

impl From<World> for LatLon {
    fn from(at: World) -> Self {
        Self::new(
            (PI - at.y * TAU).sinh().atan().to_degrees(),
            at.x.rem_euclid(1.0) * 360.0 - 180.0,
        )
    }
}

impl World {
    /// The same place, in the copy of the world that is nearest to `other`.
    pub fn near(self, other: Self) -> Self {
        Self { x: self.x - (self.x - other.x).round(), ..self }
    }

    /// The length of the parallel through this place.
    pub fn parallel_m(self) -> f64 {
        EQUATOR_M * LatLon::from(self).lat.to_radians().cos()
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct View {
    pub centre: World,
    /// Dots round the world.
    pub scale: f64,
    pub cols: usize,
    /// Of ground. The picture has `foot_rows` more.
    pub rows: usize,
    pub foot_rows: usize,
}

impl View {
    /// `size` is the whole picture's, in columns and rows.
    pub fn across(centre: LatLon, metres: f64, size: (usize, usize)) -> Self {
        let view = Self { centre: centre.into(), scale: 0.0, cols: 0, rows: 0, foot_rows: 0 };
        view.resized(size).scaled(view.centre.parallel_m() / metres * 2.0 * size.0 as f64)
    }

    pub fn resized(self, (cols, rows): (usize, usize)) -> Self {
        let foot_rows = FOOT_ROWS.min(rows.saturating_sub(1));
        Self { cols, rows: rows - foot_rows, foot_rows, ..self }
    }

    /// The view in which these points span a share of the width or of the height.
    pub fn fitting(points: &[LatLon], share: f64, size: (usize, usize)) -> Option<Self> {
        let mut all = points.iter().copied().map(World::from);
        let first = all.next()?;
        let (low, high) = all.map(|at| at.near(first)).fold((first, first), |(low, high), at| {
            (
                World { x: low.x.min(at.x), y: low.y.min(at.y) },
                World { x: high.x.max(at.x), y: high.y.max(at.y) },
            )
        });
        let centre = World { x: (low.x + high.x) / 2.0, y: (low.y + high.y) / 2.0 };
        let view = Self::across(centre.into(), 1.0, size);
        let [width, height] = view.dots().map(|dots| dots as f64 * share);
        Some(view.scaled((width / (high.x - low.x)).min(height / (high.y - low.y))))
    }

    pub fn scaled(self, scale: f64) -> Self {
        let closest = self.centre.parallel_m() / CLOSEST_M_A_DOT;
        let scale = if scale.is_nan() { WIDEST_SCALE } else { scale.min(closest) };
        Self { scale: scale.max(WIDEST_SCALE), ..self }
    }

    /// Zoomed out, if it is less than this across.
    pub fn at_least(self, across_m: f64) -> Self {
        self.scaled(self.scale * (self.across_m() / across_m).min(1.0))
    }

    /// Moved this many cells to the right and down.
    pub fn panned(self, right: f64, down: f64) -> Self {
        let x = (self.centre.x + 2.0 * right / self.scale).rem_euclid(1.0);
        let y = (self.centre.y + 4.0 * down / self.scale).clamp(-1.0, 2.0);
        Self { centre: World { x, y }, ..self }
    }

    pub fn dots(&self) -> [usize; 2] {
        [self.cols * 2, self.rows * 4]
    }

    pub fn metres_per_dot(&self) -> f64 {
        self.centre.parallel_m() / self.scale
    }

    pub fn across_m(&self) -> f64 {
        self.metres_per_dot() * 2.0 * self.cols as f64
    }

    /// The centre falls in the middle of a cell, so that a mark there does not flicker between two.
    fn middle(&self) -> Dot {
        [(self.cols / 2 * 2 + 1) as f64, (self.rows / 2 * 4 + 2) as f64]
    }

    pub fn dot(&self, at: World) -> Dot {
        let [x, y] = self.middle();
        [x + (at.x - self.centre.x) * self.scale, y + (at.y - self.centre.y) * self.scale]
    }

    pub fn world(&self, dot: Dot) -> World {
        let [x, y] = self.middle();
        World {
            x: self.centre.x + (dot[0] - x) / self.scale,
            y: self.centre.y + (dot[1] - y) / self.scale,
        }
    }

    pub fn dot_of(&self, point: LatLon) -> Dot {
        self.dot(World::from(point).near(self.centre))
    }

    /// A path's dots, kept together across the date line.
    pub fn path(&self, points: impl IntoIterator<Item = LatLon>) -> Vec<Dot> {
        let follow = |last: &mut World, point| {
            *last = World::from(point).near(*last);
            Some(self.dot(*last))
        };
        points.into_iter().scan(self.centre, follow).collect()
    }

    /// The column and row of a dot that is in sight.
    pub fn cell(&self, [x, y]: Dot) -> Option<(usize, usize)> {
        let (col, row) = ((x / 2.0) as usize, (y / 4.0) as usize);
        (x >= 0.0 && y >= 0.0 && col < self.cols && row < self.rows).then_some((col, row))
    }

    pub fn shows(&self, point: LatLon) -> bool {
        self.cell(self.dot_of(point)).is_some()
    }

    /// The point in the middle of a cell.
    pub fn point_at(&self, col: usize, row: usize) -> LatLon {
        self.world([col as f64 * 2.0 + 1.0, row as f64 * 4.0 + 2.0]).into()
    }

    /// The north-west and south-east corners. Longitudes may run past the date line.
    pub fn corners(&self) -> [LatLon; 2] {
        [[0.0, 0.0], self.dots().map(|dots| dots as f64)].map(|dot| {
            let at = self.world(dot);
            LatLon { lon: at.x * 360.0 - 180.0, ..at.into() }
        })
    }
}
