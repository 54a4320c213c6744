//! PMTiles, version 3.

use std::io::{Read, Seek, SeekFrom};
use std::pin::pin;
use std::sync::{Arc, Mutex};
use std::task::{Context, Poll, Waker};

use futures_util::StreamExt;
use pmtiles::{AsyncBackend, AsyncPmTilesReader, BackendResponse, Compression, HashMapCache};
use pmtiles::{PmtError, PmtResult, TileCoord, TileType};

use super::TileId;
use super::archive::{About, Archive, BadMap, MAX_TILE_BYTES};
use crate::sync::locked;

const HEADER_BYTES: usize = 127;
const VERSION_AT: usize = 7;
/// Where the offsets of the four sections stand. Each is followed by its length.
const SECTIONS_AT: [usize; 4] = [8, 24, 40, 56];

/// Plain reads, since a mapped file that is replaced while in use would end the process.
struct Plain<R>(Mutex<R>);

impl<R: Read + Seek + Send> AsyncBackend for Plain<R> {
    async fn read(&self, offset: u64, length: usize) -> PmtResult<BackendResponse> {
        let (mut file, length) = (locked(&self.0), length.min(MAX_TILE_BYTES));
        let mut bytes = Vec::with_capacity(length);
        file.seek(SeekFrom::Start(offset))?;
        file.by_ref().take(length as u64).read_to_end(&mut bytes)?;
        Ok(BackendResponse::new(bytes.into()))
    }
}

/// The library is asynchronous, but over [`Plain`] it never has anything to wait for.
fn finish<T>(future: impl Future<Output = T>) -> T {
    let mut future = pin!(future);
    loop {
        if let Poll::Ready(value) = future.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            return value;
        }
    }
}

impl<R: Read + Seek + Send + 'static> Archive for Arc<AsyncPmTilesReader<Plain<R>, HashMapCache>> {
    fn read(&mut self, id: TileId) -> Result<Option<Vec<u8>>, String> {
        let tile = TileCoord::new(id.z, id.x, id.y).and_then(|coord| finish(self.get_tile(coord)));
        tile.map(|tile| tile.map(Vec::from)).map_err(|why| why.to_string())
    }

    fn ids(&mut self, z: u8, most: usize) -> Result<Vec<TileId>, String> {
        let (mut entries, mut ids) = (Arc::clone(self).entries(), Vec::new());
        while let Some(entry) = finish(entries.next()).filter(|_| ids.len() < most) {
            let entry = entry.map_err(|why| why.to_string())?;
            let run =
                entry.iter_coords().take(most).map(TileCoord::from).filter(|tile| tile.z() == z);
            ids.extend(
                run.map(|tile| TileId { z, x: tile.x(), y: tile.y() }).take(most - ids.len()),
            );
        }
        Ok(ids)
    }
}

pub fn open(
    mut file: impl Read + Seek + Send + 'static,
) -> Result<(Box<dyn Archive>, About), BadMap> {
    check_header(&mut file)?;
    let opening = AsyncPmTilesReader::try_from_cached_source(
        Plain(Mutex::new(file)),
        HashMapCache::default(),
    );
    let reader = finish(opening).map_err(|why| match why {
        PmtError::UnsupportedCompression(packing) => {
            BadMap::Encoding(format!("packed with {packing:?}"))
        }
        why => BadMap::Damaged(why.to_string()),
    })?;
    let header = reader.get_header();
    match (header.tile_type, header.tile_compression) {
        (TileType::Mlt, _) => return Err(BadMap::Encoding("MLT".into())),
        (TileType::Mvt | TileType::Unknown, Compression::Brotli | Compression::Zstd) => {
            return Err(BadMap::Encoding(format!("packed with {:?}", header.tile_compression)));
        }
        (TileType::Mvt | TileType::Unknown, _) => {}
        (picture, _) => return Err(BadMap::Raster(format!("{picture:?}").to_uppercase())),
    }
    let metadata = finish(reader.get_metadata()).unwrap_or_default();
    let metadata: serde_json::Value = serde_json::from_str(&metadata).unwrap_or_default();
    let bounds =
        [header.min_longitude, header.min_latitude, header.max_longitude, header.max_latitude];
    let about = About::new(
        header.min_zoom..=header.max_zoom,
        Some(bounds),
        metadata["attribution"].as_str(),
        &metadata["vector_layers"].to_string(),
    );
    Ok((Box::new(Arc::new(reader)), about))
}

/// The library checks neither the version nor that the file is whole.
fn check_header(file: &mut (impl Read + Seek)) -> Result<(), BadMap> {
    let length = file.seek(SeekFrom::End(0))?;
    let mut header = [0; HEADER_BYTES];
    file.rewind()?;
    file.read_exact(&mut header).map_err(|_| BadMap::CutOff)?;
    let number =
        |at: usize| header[at..at + 8].iter().rfold(0, |sum, byte| sum << 8 | u64::from(*byte));
    match header[VERSION_AT] {
        _ if !header.starts_with(b"PMTiles") && matches!(header[2], 1 | 2) => {
            Err(BadMap::Version(header[2]))
        }
        _ if !header.starts_with(b"PMTiles") => Err(BadMap::OtherFormat),
        3 if SECTIONS_AT.iter().any(|at| number(*at).saturating_add(number(at + 8)) > length) => {
            Err(BadMap::CutOff)
        }
        3 => Ok(()),
        other => Err(BadMap::Version(other)),
    }
}
