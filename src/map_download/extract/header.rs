//! The header of a PMTiles archive, version 3.

use std::ops::{Range, RangeInclusive};

use super::area::Bounds;
use super::bad_archive::BadArchive;

pub const HEADER_BYTES: usize = 127;
/// The header and the root directory lie within these.
pub const FIRST_BYTES: u64 = 16_384;
pub const MAX_DIRECTORY_BYTES: u64 = 16 << 20;
const MAX_METADATA_BYTES: u64 = 16 << 20;

const MAGIC: &[u8] = b"PMTiles";
const VERSION: u8 = 3;
const UNITS_A_DEGREE: f64 = 1e7;

/// How the directories and the metadata are stored.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Compression {
    None = 1,
    Gzip = 2,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Header {
    pub root: Range<u64>,
    pub metadata: Range<u64>,
    pub leaves: Range<u64>,
    pub tile_data: Range<u64>,
    pub tiles: u64,
    pub entries: u64,
    pub contents: u64,
    pub clustered: bool,
    pub compression: Compression,
    pub tile_compression: u8,
    pub tile_type: u8,
    pub zooms: RangeInclusive<u8>,
    pub bounds: Bounds,
}

impl Header {
    /// From the first bytes of an archive of `length`. Refuses one that Pejl could not draw.
    pub fn read(first: &[u8], length: u64) -> Result<Self, BadArchive> {
        let bytes = check_format(first)?;
        let number = |at: usize| u64::from_le_bytes(std::array::from_fn(|index| bytes[at + index]));
        let degrees = |at: usize| {
            let units = i32::from_le_bytes(std::array::from_fn(|index| bytes[at + index]));
            f64::from(units) / UNITS_A_DEGREE
        };
        let section = |at: usize| {
            let end = number(at).checked_add(number(at + 8)).filter(|end| *end <= length);
            end.map(|end| number(at)..end).ok_or(BadArchive::CutOff)
        };
        check_tiles(bytes[98], bytes[99])?;
        if bytes[100] > bytes[101] || bytes[101] > pmtiles::MAX_ZOOM {
            return Err(BadArchive::Damaged("its zooms are impossible"));
        }
        if number(16) > MAX_DIRECTORY_BYTES {
            return Err(BadArchive::TooLarge("a directory", MAX_DIRECTORY_BYTES));
        }
        if number(32) > MAX_METADATA_BYTES {
            return Err(BadArchive::TooLarge("metadata", MAX_METADATA_BYTES));
        }
        let [west, south, east, north] = [102, 106, 110, 114].map(degrees);
        Ok(Self {
            root: section(8)?,
            metadata: section(24)?,
            leaves: section(40)?,
            tile_data: section(56)?,
            tiles: number(72),
            entries: number(80),
            contents: number(88),
            clustered: bytes[96] == 1,
            compression: match bytes[97] {
                1 => Compression::None,
                2 => Compression::Gzip,
                other => return Err(packed_with(other)),
            },
            tile_compression: bytes[98],
            tile_type: bytes[99],
            zooms: bytes[100]..=bytes[101],
            // Some writers leave the bounds at zero.
            bounds: Bounds::new(west, south, east, north).unwrap_or(Bounds::WORLD),
        })
    }

    pub fn write(&self) -> Vec<u8> {
        let units = |degrees: f64| ((degrees * UNITS_A_DEGREE).round() as i32).to_le_bytes();
        let sections = [&self.root, &self.metadata, &self.leaves, &self.tile_data];
        let sections = sections.into_iter().flat_map(|it| [it.start, it.end - it.start]);
        let counts = [self.tiles, self.entries, self.contents];
        let (Bounds { west, south, east, north }, middle) = (self.bounds, self.bounds.middle());

        let mut bytes = [MAGIC, &[VERSION]].concat();
        bytes.extend(sections.chain(counts).flat_map(u64::to_le_bytes));
        bytes.extend([u8::from(self.clustered), self.compression as u8]);
        bytes.extend([self.tile_compression, self.tile_type]);
        bytes.extend([self.zooms.start(), self.zooms.end()]);
        bytes.extend([west, south, east, north].into_iter().flat_map(units));
        bytes.push(*self.zooms.start());
        bytes.extend([middle.lon, middle.lat].into_iter().flat_map(units));
        bytes
    }
}

fn check_format(first: &[u8]) -> Result<&[u8; HEADER_BYTES], BadArchive> {
    match (first.strip_prefix(MAGIC), first) {
        (Some([VERSION, ..] | []), _) => first.first_chunk().ok_or(BadArchive::CutOff),
        (Some([version, ..]), _) | (None, [b'P', b'M', version @ (1 | 2), ..]) => {
            Err(BadArchive::Version(*version))
        }
        _ if first.starts_with(b"SQLite format 3") => Err(BadArchive::MbTiles),
        _ => Err(BadArchive::OtherFormat),
    }
}

/// Zero is "unknown" for both, and the map then goes by a tile's own bytes.
fn check_tiles(compression: u8, kind: u8) -> Result<(), BadArchive> {
    match (kind, compression) {
        (0 | 1, 0..=2) => Ok(()),
        (0 | 1, other) => Err(packed_with(other)),
        (2, _) => Err(BadArchive::Raster("PNG")),
        (3, _) => Err(BadArchive::Raster("JPEG")),
        (4, _) => Err(BadArchive::Raster("WebP")),
        (5, _) => Err(BadArchive::Raster("AVIF")),
        (6, _) => Err(BadArchive::Encoding("made of MLT tiles")),
        _ => Err(BadArchive::Encoding("made of an unknown kind of tile")),
    }
}

fn packed_with(compression: u8) -> BadArchive {
    BadArchive::Encoding(match compression {
        3 => "packed with Brotli",
        4 => "packed with Zstd",
        _ => "packed in an unknown way",
    })
}
