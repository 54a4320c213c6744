//! Lays out the new archive before any tile is fetched, so that its exact size can be said first.

use std::ops::Range;

use super::directory::{self, Entry};
use super::header::{HEADER_BYTES, Header};
use super::pieces::{Piece, merge, span};

/// The same source and area always give the same plan, which is what lets a download resume.
pub struct Plan {
    pub header: Header,
    /// All that comes before the tiles: the header, the directories and the metadata.
    pub front: Vec<u8>,
    /// Each tile's bytes once, with their offset in the new archive.
    pieces: Vec<Piece<u64>>,
    requests: Vec<Range<usize>>,
}

impl Plan {
    /// `like` gives the zooms, the bounds and the encodings. `metadata` is as the source stores it.
    pub fn new(like: Header, metadata: &[u8], mut tiles: Vec<Entry>) -> Self {
        let (mut pieces, data_bytes) = move_to_new_offsets(&mut tiles);
        let (root, leaves) = directory::write_tree(&tiles, like.compression);

        let mut end = HEADER_BYTES as u64;
        let mut next = |length: u64| {
            end += length;
            end - length..end
        };
        let header = Header {
            root: next(root.len() as u64),
            metadata: next(metadata.len() as u64),
            leaves: next(leaves.len() as u64),
            tile_data: next(data_bytes),
            tiles: tiles.iter().map(|entry| u64::from(entry.run)).sum(),
            entries: tiles.len() as u64,
            contents: pieces.len() as u64,
            clustered: true,
            ..like
        };
        drop(tiles);
        pieces.iter_mut().for_each(|piece| piece.target += header.tile_data.start);
        let front = [&header.write(), &root, metadata, &leaves].concat();
        Self { header, front, requests: merge(&pieces), pieces }
    }

    /// The pieces of each request.
    pub fn requests(&self) -> impl ExactSizeIterator<Item = &[Piece<u64>]> {
        self.requests.iter().map(|request| &self.pieces[request.clone()])
    }

    /// With the gaps that the requests bridge.
    pub fn bytes_to_fetch(&self) -> u64 {
        self.requests().map(span).map(|span| span.end - span.start).sum()
    }

    pub fn file_bytes(&self) -> u64 {
        self.header.tile_data.end
    }
}

/// Gives the bytes their places in the order of the ids, and tiles that share bytes one place.
/// Returns what goes where, and the length of it all.
fn move_to_new_offsets(tiles: &mut [Entry]) -> (Vec<Piece<u64>>, u64) {
    const UNPLACED: u64 = u64::MAX;
    let key = |piece: &Piece<u64>| (piece.offset, piece.length);
    let mut pieces: Vec<_> = tiles
        .iter()
        .map(|tile| Piece { offset: tile.offset, length: tile.length, target: UNPLACED })
        .collect();
    pieces.sort_unstable_by_key(key);
    pieces.dedup();
    pieces.shrink_to_fit();

    let mut end = 0;
    for tile in tiles {
        let index = pieces.partition_point(|piece| key(piece) < (tile.offset, tile.length));
        let piece = &mut pieces[index];
        if piece.target == UNPLACED {
            piece.target = end;
            end += u64::from(piece.length);
        }
        tile.offset = piece.target;
    }
    (pieces, end)
}
