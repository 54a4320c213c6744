//! Takes the names and the houses out of a block of neighbouring tiles.

use foldhash::HashMap;
use geo::{LineString, Simplify};

use super::houses::{FURTHEST_M, Street, streets_of, units_a_metre};
use super::lines::{UNIT_ZOOM, Units, tile_of, units};
use crate::map::raster::Clip;
use crate::map::tiles::{Class, Detail, Kind, Name, Tile, TileId, Tileset};

/// How far a stored line may stray from the map's.
const TOLERANCE_M: f64 = 2.0;

#[derive(Default)]
pub struct Block {
    pub pieces: Vec<Piece>,
    pub addresses: Vec<Address>,
    pub houses: u32,
    pub tiles_with_roads: u32,
    pub bad_tiles: u32,
}

/// A named point, or as much of a named line as one tile has.
pub struct Piece {
    pub name: String,
    pub kind: Kind,
    pub line: Vec<Units>,
}

pub struct Address {
    pub street: String,
    pub label: String,
    pub at: Units,
    /// Another street is about as near.
    pub is_corner: bool,
}

impl Block {
    pub fn read(map: &Tileset, ids: &[TileId]) -> Self {
        let (mut block, mut streets, mut houses) =
            (Self::default(), HashMap::default(), Vec::new());
        for id in ids {
            let tile = map
                .read(*id, Detail::Houses)
                .inspect_err(|_| block.bad_tiles += 1)
                .ok()
                .flatten()
                .unwrap_or_default();
            block.tiles_with_roads +=
                u32::from(tile.drawn.iter().any(|it| it.class.is_way() && it.class != Class::Path));
            for name in &tile.names {
                for line in own_parts(*id, &tile, name) {
                    match name.kind {
                        Kind::House => houses.push((name.text.clone(), line[0])),
                        kind => block.pieces.push(Piece { name: name.text.clone(), kind, line }),
                    }
                }
            }
            streets.insert(*id, streets_in(*id, &tile));
        }
        let z = ids.first().map_or(0, |id| id.z);
        for (label, at) in houses {
            // Its street may be just across a tile's edge, or the block's.
            let reach = (FURTHEST_M * units_a_metre(at)) as i32;
            let [low, high] =
                [-reach, reach].map(|step| tile_of(at.map(|units| (units + step).max(0)), z));
            let near = (low[0]..=high[0]).flat_map(|x| {
                (low[1]..=high[1]).map(move |y| TileId { z, x: x as u32, y: y as u32 })
            });
            for id in near.clone() {
                streets.entry(id).or_insert_with(|| {
                    streets_in(
                        id,
                        &map.read(id, Detail::Streets).ok().flatten().unwrap_or_default(),
                    )
                });
            }
            let found = streets_of(at, near.flat_map(|id| &streets[&id]));
            block.houses += u32::from(!found.is_empty());
            block.addresses.extend(found.iter().map(|street| Address {
                street: (*street).into(),
                label: label.clone(),
                at,
                is_corner: found.len() > 1,
            }));
        }
        block
    }
}

/// Those that a house can have its address on.
fn streets_in(id: TileId, tile: &Tile) -> Vec<Street> {
    let named = tile.names.iter().filter(|name| name.kind == Kind::Street && !name.is_tunnel);
    named
        .flat_map(|name| {
            own_parts(id, tile, name).into_iter().map(|line| Street::new(&name.text, line))
        })
        .collect()
}

/// A tile also has a margin of its neighbours' things, which are left to them.
fn own_parts(id: TileId, tile: &Tile, name: &Name) -> Vec<Vec<Units>> {
    if !name.kind.is_line() {
        let is_own = name.at().iter().all(|share| (0.0..1.0).contains(share));
        return Vec::from_iter(is_own.then(|| vec![units(id.world(name.at()))]));
    }
    let (width, corner) = (1 << (UNIT_ZOOM - id.z), units(id.world([0.0; 2])));
    let clip = Clip { xs: 0..width, ys: 0..width };
    let path =
        tile.points(&name.trace).iter().map(|at| at.map(|share| f64::from(share) * width as f64));
    let mut parts = Vec::<Vec<[f64; 2]>>::new();
    for [from, to] in path.clone().zip(path.skip(1)).filter_map(|(from, to)| clip.trim(from, to)) {
        match parts.last_mut().filter(|part| part.last() == Some(&from)) {
            Some(part) => part.push(to),
            None => parts.push(vec![from, to]),
        }
    }
    let stored = |part: Vec<[f64; 2]>| {
        let line = LineString::from(part).simplify(TOLERANCE_M * units_a_metre(corner));
        line.coords()
            .map(|at| [corner[0] + at.x.round() as i32, corner[1] + at.y.round() as i32])
            .collect()
    };
    parts.into_iter().map(stored).collect()
}
