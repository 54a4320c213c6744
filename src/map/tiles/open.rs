//! Opens a file of tiles, and checks that Pejl can draw what is in it.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::archive::{About, Archive, BadMap};
use super::{Detail, Tile, TileId, mbtiles, pmtiles};
use crate::map::World;
use crate::text;

/// Tells the two formats apart by content.
pub fn open(path: &Path) -> Result<(Box<dyn Archive>, About), BadMap> {
    let mut start = Vec::new();
    let mut file = File::open(path)?;
    file.by_ref().take(20).read_to_end(&mut start)?;
    let (mut archive, mut about) = match start.as_slice() {
        [] => return Err(BadMap::Empty),
        // The last byte is the file's read version, which is 2 in WAL mode.
        [.., version] if start.starts_with(b"SQLite format 3\0") => {
            mbtiles::open(path, *version == 2)?
        }
        [b'P', b'M', ..] => pmtiles::open(file)?,
        _ => return Err(BadMap::OtherFormat),
    };
    check_schema(archive.as_mut(), &mut about)?;
    Ok((archive, about))
}

/// Looks at the tiles over the middle of the file's area until one of them is of use.
fn check_schema(archive: &mut dyn Archive, about: &mut About) -> Result<(), BadMap> {
    let [low, high] = about.bounds;
    let middle = World { x: (low.x + high.x) / 2.0, y: (low.y + high.y) / 2.0 };
    let mut result = Ok(());
    for z in about.zooms.clone() {
        let Ok(Some(bytes)) = archive.read(TileId::containing(middle, z)) else { continue };
        match Tile::decode(&bytes, Detail::Houses) {
            Ok(tile) if !tile.is_empty() => {
                about.is_open_map_tiles |= tile.is_open_map_tiles;
                return Ok(());
            }
            Ok(tile) if tile.foreign_layers.is_empty() => {}
            Ok(tile) => {
                result = Err(BadMap::Schema(text::excerpt(&tile.foreign_layers.join(", "), 80)))
            }
            // One bad tile does not condemn a file that has more zooms to try.
            Err(why) if z == *about.zooms.start() => result = Err(BadMap::Damaged(why)),
            Err(_) => {}
        }
    }
    result
}
