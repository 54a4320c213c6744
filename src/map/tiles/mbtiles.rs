//! MBTiles: tiles in SQLite.

use std::path::Path;

use rusqlite::{Connection, ErrorCode, OpenFlags, OptionalExtension, Row};

use super::TileId;
use super::archive::{About, Archive, BadMap, MAX_TILE_BYTES};
use crate::{files, text};

impl Archive for Connection {
    fn read(&mut self, id: TileId) -> Result<Option<Vec<u8>>, String> {
        // Rows are counted from the south.
        let key = (id.z, id.x, (1u32 << id.z) - 1 - id.y, MAX_TILE_BYTES as u32);
        let query = "SELECT tile_data FROM tiles
                     WHERE zoom_level = ? AND tile_column = ? AND tile_row = ? AND length(tile_data) <= ?";
        self.query_row(query, key, |row| row.get(0)).optional().map_err(|why| why.to_string())
    }

    fn ids(&mut self, z: u8, most: usize) -> Result<Vec<TileId>, String> {
        let query = "SELECT tile_column, ?2 - tile_row FROM tiles WHERE zoom_level = ?1
                     AND tile_column BETWEEN 0 AND ?2 AND tile_row BETWEEN 0 AND ?2 LIMIT ?3";
        let id = |row: &Row| Ok(TileId { z, x: row.get(0)?, y: row.get(1)? });
        let listed = self.prepare(query).and_then(|mut query| {
            query.query_map((z, (1u32 << z) - 1, most as i64), id)?.collect()
        });
        listed.map_err(|why| why.to_string())
    }
}

/// To read a file in WAL mode, SQLite makes two files beside it, and so fails in a read-only
/// folder. Where no write-ahead log holds tiles, the file is whole and is read as it lies.
fn connect(path: &Path, is_in_wal_mode: bool) -> rusqlite::Result<Connection> {
    let has_log = files::with_suffix(path, "-wal").metadata().is_ok_and(|log| log.len() > 0);
    if has_log || !is_in_wal_mode {
        return Connection::open_with_flags(path, OpenFlags::SQLITE_OPEN_READ_ONLY);
    }
    let escaped: String =
        path.as_os_str().as_encoded_bytes().iter().map(|byte| format!("%{byte:02X}")).collect();
    let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_URI;
    Connection::open_with_flags(format!("file:{escaped}?immutable=1"), flags)
}

pub fn open(path: &Path, is_in_wal_mode: bool) -> Result<(Box<dyn Archive>, About), BadMap> {
    let damaged = |why: rusqlite::Error| match why.sqlite_error_code() {
        Some(ErrorCode::DatabaseCorrupt) => {
            BadMap::Damaged("it may be cut off; download it again".into())
        }
        Some(ErrorCode::CannotOpen | ErrorCode::ReadOnly) => BadMap::UnfinishedLog,
        Some(ErrorCode::Unknown) => BadMap::OtherFormat,
        _ => BadMap::Damaged(why.to_string()),
    };
    let file = connect(path, is_in_wal_mode).map_err(damaged)?;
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
        &about("json").unwrap_or_default(),
    );
    Ok((Box::new(file), about))
}
