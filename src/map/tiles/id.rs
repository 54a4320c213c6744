//! Which tile: its zoom, column and row.

use crate::map::World;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct TileId {
    pub z: u8,
    pub x: u32,
    pub y: u32,
}

impl TileId {
    pub fn containing(at: World, z: u8) -> Self {
        let last = f64::from((1u32 << z) - 1);
        let index = |share: f64| (share * (last + 1.0)).clamp(0.0, last) as u32;
        Self { z, x: index(at.x), y: index(at.y) }
    }

    /// Its width as a share of the world's.
    pub fn width(self) -> f64 {
        1.0 / f64::from(1u32 << self.z)
    }

    /// The place at these shares of its width from its north-west corner.
    pub fn world(self, [x, y]: [f32; 2]) -> World {
        let along = |tile: u32, share: f32| (f64::from(tile) + f64::from(share)) * self.width();
        World { x: along(self.x, x), y: along(self.y, y) }
    }

    /// Itself, and then ever larger tiles that hold it.
    pub fn and_parents(self) -> impl Iterator<Item = Self> {
        (0..=self.z).map(move |up| Self { z: self.z - up, x: self.x >> up, y: self.y >> up })
    }
}
