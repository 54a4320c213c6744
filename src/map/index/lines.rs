//! Points and lines as the index stores them: in whole units of 2⁻²⁸ of the world's width, which
//! is 8 cm in Stockholm.

use crate::map::World;

/// A tile of this zoom is one unit wide.
pub const UNIT_ZOOM: u8 = 28;
const UNITS: f64 = (1 << UNIT_ZOOM) as f64;
/// Stands between two lines.
const BREAK: Units = [-1; 2];

/// East and south.
pub type Units = [i32; 2];

pub fn units(at: World) -> Units {
    [at.x, at.y].map(|share| (share.clamp(0.0, 1.0) * UNITS).round() as i32)
}

pub fn world([x, y]: Units) -> World {
    World { x: f64::from(x) / UNITS, y: f64::from(y) / UNITS }
}

/// The column and row of the tile that holds a point.
pub fn tile_of(at: Units, z: u8) -> [i32; 2] {
    at.map(|units| units >> (UNIT_ZOOM - z))
}

/// That tile and the eight around it.
pub fn tiles_around(at: Units, z: u8) -> [[i32; 2]; 9] {
    let [x, y] = tile_of(at, z);
    std::array::from_fn(|n| [x + n as i32 % 3 - 1, y + n as i32 / 3 - 1])
}

pub fn to_bytes(lines: &[Vec<Units>]) -> Vec<u8> {
    lines.join(&BREAK).into_iter().flatten().flat_map(i32::to_le_bytes).collect()
}

pub fn from_bytes(bytes: &[u8]) -> Vec<Vec<Units>> {
    let pairs = bytes.as_chunks().0.as_chunks().0.iter();
    let points: Vec<Units> =
        pairs.map(|pair: &[[u8; 4]; 2]| pair.map(i32::from_le_bytes)).collect();
    points.split(|at| *at == BREAK).filter(|line| !line.is_empty()).map(Vec::from).collect()
}
