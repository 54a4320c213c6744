//! MBTiles: tiles in SQLite.

use std::path::Path;

use rusqlite::{Connection, ErrorCode, OpenFlags, OptionalExtension};

use super::TileId;
use super::archive::{About, Archive, BadMap, MAX_TILE_BYTES};
use crate::text;

impl Archive for Connection {
    fn read(&mut self, id: TileId) -> Result<Option<Vec<u8>>, String> {
        // Rows are counted from the south.
        let key = (id.z, id.x, (1u32 << id.z) - 1 - id.y, MAX_TILE_BYTES as u32);
        let query = "SELECT tile_data FROM tiles
                     WHERE zoom_level = ? AND tile_column = ? AND tile_row = ? AND length(tile_data) <= ?";
        self.query_row(query, key, |row| row.get(0)).optional().map_err(|why| why.to_string())
    }
}

pub fn open(path: &Path) -> Result<(Box<dyn Archive>, About), BadMap> {
    let damaged = |why: rusqlite::Error| match why.sqlite_error_code() {
        Some(ErrorCode::DatabaseCorrupt) => {
            BadMap::Damaged("it may be cut off; download it again".into())
        }
        Some(ErrorCode::Unknown) => BadMap::OtherFormat,
        _ => BadMap::Damaged(why.to_string()),
    };
    let file =
        Connection::open_with_flags(path, OpenFlags::SQLITE_OPEN_READ_ONLY).map_err(damaged)?;
    file.prepare("SELECT tile_data FROM tiles").map_err(damaged)?;
    let query = "SELECT CAST(value AS TEXT) FROM metadata WHERE name = ?";
    let about = |name: &str| file.query_row(query, [name], |row| row.get::<_, String>(0)).ok();
    match about("format").as_deref() {
        Some(picture @ ("png" | "jpg" | "jpeg" | "webp" | "avif")) => {
            return Err(BadMap::Raster(picture.to_uppercase()));
        }
        None
        | Some("pbf" | "mvt" | "application/vnd.mapbox-vector-tile" | "application/x-protobuf") => {
        }
        Some(other) => return Err(BadMap::Encoding(text::excerpt(other, 40))),
    }
    let zoom = |name: &str, pick: &str| {
        let counted = || {
            file.query_row(&format!("SELECT {pick}(zoom_level) FROM tiles"), [], |row| row.get(0))
        };
        about(name)
            .and_then(|zoom| zoom.parse().ok())
            .or_else(|| counted().ok())
            .ok_or(BadMap::Empty)
    };
    let bounds = about("bounds").and_then(|bounds| {
        let degrees: Vec<f64> =
            bounds.split(',').filter_map(|part| part.trim().parse().ok()).collect();
        degrees.try_into().ok()
    });
    let about = About::new(
        zoom("minzoom", "min")?..=zoom("maxzoom", "max")?,
        bounds,
        about("attribution").as_deref(),
    );
    Ok((Box::new(file), about))
}
