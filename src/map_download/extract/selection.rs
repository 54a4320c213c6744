//! Picks the wanted tiles out of an archive's directories, and names the leaves that hold more.

use std::ops::Range;

use super::bad_archive::BadArchive;
use super::directory::{self, Entry};
use super::header::{Header, MAX_DIRECTORY_BYTES};
use super::pieces::Piece;

/// Some six Swedens, and under 1 GB of memory.
const MAX_ENTRIES: usize = 16_000_000;
const MAX_LEAVES: usize = 100_000;
/// Writers make one level. More than this is a leaf that points to itself.
const MAX_LEAF_LEVELS: u8 = 4;
const MAX_TILE_BYTES: u64 = 64 << 20;

/// A leaf directory, with the ids that it may hold.
pub type Leaf = Piece<Range<u64>>;

pub struct Selection<'a> {
    header: &'a Header,
    wanted: Vec<Range<u64>>,
    tiles: Vec<Entry>,
    unread: Vec<Leaf>,
    leaves: usize,
    levels: u8,
}

impl<'a> Selection<'a> {
    pub fn new(
        header: &'a Header,
        wanted: Vec<Range<u64>>,
        root: &[u8],
    ) -> Result<Self, BadArchive> {
        let mut selection =
            Self { header, wanted, tiles: Vec::new(), unread: Vec::new(), leaves: 0, levels: 0 };
        selection.read(&(0..u64::MAX), root)?;
        Ok(selection)
    }

    /// The next level of leaves to fetch and [`read`](Self::read), if there is one.
    pub fn next_leaves(&mut self) -> Result<Option<Vec<Leaf>>, BadArchive> {
        if self.unread.is_empty() {
            return Ok(None);
        }
        self.levels += 1;
        if self.levels > MAX_LEAF_LEVELS {
            return Err(BadArchive::Damaged("its directories are nested too deep"));
        }
        self.unread.sort_unstable_by_key(|leaf| leaf.offset);
        Ok(Some(std::mem::take(&mut self.unread)))
    }

    /// Takes in the directory for `ids`. Since it must keep to them, no tile is found twice.
    pub fn read(&mut self, ids: &Range<u64>, stored: &[u8]) -> Result<(), BadArchive> {
        let entries = directory::read(stored, self.header.compression)?;
        for (index, entry) in entries.iter().enumerate() {
            if entry.id < ids.start || entry.id + u64::from(entry.run.max(1)) > ids.end {
                return Err(BadArchive::Damaged("a directory holds another's tiles"));
            }
            let next_id = entries.get(index + 1).map_or(ids.end, |next| next.id);
            match entry.run {
                // No bytes are the same as no tile.
                _ if entry.length == 0 => {}
                0 => self.add_leaf(entry, entry.id..next_id)?,
                run => self.add_tiles(entry, entry.id..entry.id + u64::from(run))?,
            }
        }
        Ok(())
    }

    /// In the order of their ids, with offsets from the start of the archive.
    pub fn into_tiles(mut self) -> Vec<Entry> {
        self.tiles.sort_unstable_by_key(|entry| entry.id);
        self.tiles
    }

    fn add_leaf(&mut self, entry: &Entry, ids: Range<u64>) -> Result<(), BadArchive> {
        if overlaps(&self.wanted, &ids).next().is_none() {
            return Ok(());
        }
        if u64::from(entry.length) > MAX_DIRECTORY_BYTES {
            return Err(BadArchive::TooLarge("a directory", MAX_DIRECTORY_BYTES));
        }
        self.leaves += 1;
        if self.leaves > MAX_LEAVES {
            return Err(BadArchive::TooManyTiles);
        }
        let offset = locate(entry, &self.header.leaves)?;
        self.unread.push(Piece { offset, length: entry.length, target: ids });
        Ok(())
    }

    fn add_tiles(&mut self, entry: &Entry, ids: Range<u64>) -> Result<(), BadArchive> {
        for Range { start, end } in overlaps(&self.wanted, &ids) {
            if u64::from(entry.length) > MAX_TILE_BYTES {
                return Err(BadArchive::TooLarge("a tile", MAX_TILE_BYTES));
            }
            if self.tiles.len() == MAX_ENTRIES {
                return Err(BadArchive::TooManyTiles);
            }
            let offset = locate(entry, &self.header.tile_data)?;
            self.tiles.push(Entry { id: start, run: (end - start) as u32, offset, ..*entry });
        }
        Ok(())
    }
}

/// The parts of `ids` that are wanted.
fn overlaps(wanted: &[Range<u64>], ids: &Range<u64>) -> impl Iterator<Item = Range<u64>> {
    wanted[wanted.partition_point(|it| it.end <= ids.start)..]
        .iter()
        .take_while(|it| it.start < ids.end)
        .map(|it| it.start.max(ids.start)..it.end.min(ids.end))
}

fn locate(entry: &Entry, section: &Range<u64>) -> Result<u64, BadArchive> {
    let is_inside = entry.offset + u64::from(entry.length) <= section.end - section.start;
    is_inside
        .then(|| section.start + entry.offset)
        .ok_or(BadArchive::Damaged("a directory points past the end"))
}
