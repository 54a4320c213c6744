//! The directories of a PMTiles archive: lists of which bytes belong to which tile ids.

use std::io::{Read, Write};

use flate2::read::GzDecoder;
use flate2::write::GzEncoder;

use super::bad_archive::BadArchive;
use super::header::{Compression, FIRST_BYTES, HEADER_BYTES, MAX_DIRECTORY_BYTES};

const LEAF_ENTRIES: usize = 4_096;
const UNREADABLE: BadArchive = BadArchive::Damaged("a directory cannot be read");

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Entry {
    pub id: u64,
    /// How many ids in a row have these bytes. With 0, the bytes are a leaf directory.
    pub run: u32,
    /// From the start of the tile data, or of the leaves.
    pub offset: u64,
    pub length: u32,
}

impl Entry {
    fn end(&self) -> Option<u64> {
        self.offset.checked_add(self.length.into())
    }
}

/// The entries come with rising ids, and no run reaches the next entry.
pub fn read(stored: &[u8], compression: Compression) -> Result<Vec<Entry>, BadArchive> {
    let mut plain = Vec::new();
    let bytes = match compression {
        Compression::None => stored,
        Compression::Gzip => {
            let mut unpacker = GzDecoder::new(stored).take(MAX_DIRECTORY_BYTES + 1);
            unpacker.read_to_end(&mut plain).map_err(|_| UNREADABLE)?;
            &plain
        }
    };
    if bytes.len() as u64 > MAX_DIRECTORY_BYTES {
        return Err(BadArchive::TooLarge("a directory", MAX_DIRECTORY_BYTES));
    }
    decode(bytes).ok_or(UNREADABLE)
}

fn decode(mut bytes: &[u8]) -> Option<Vec<Entry>> {
    let bytes = &mut bytes;
    // An entry takes four bytes or more, so a false count claims no memory.
    let count = usize::try_from(take_varint(bytes)?).ok().filter(|it| *it <= bytes.len() / 4)?;
    let mut entries = vec![Entry::default(); count];
    let mut id = 0_u64;
    for entry in &mut entries {
        id = id.checked_add(take_varint(bytes)?)?;
        entry.id = id;
    }
    let mut free_from = 0;
    for entry in &mut entries {
        entry.run = take_varint(bytes)?.try_into().ok().filter(|_| entry.id >= free_from)?;
        free_from = entry.id.checked_add(entry.run.max(1).into())?;
    }
    for entry in &mut entries {
        entry.length = take_varint(bytes)?.try_into().ok()?;
    }
    let mut last_end = None;
    for entry in &mut entries {
        // An offset is stored plus 1, and 0 means straight after the entry before.
        entry.offset = take_varint(bytes)?.checked_sub(1).or(last_end)?;
        last_end = Some(entry.end()?);
    }
    Some(entries)
}

pub fn write(entries: &[Entry], compression: Compression) -> Vec<u8> {
    let before = || std::iter::once(None).chain(entries.iter().map(Some));
    let ids = entries.iter().zip(before()).map(|(it, last)| it.id - last.map_or(0, |it| it.id));
    let offsets = entries.iter().zip(before()).map(|(entry, last)| {
        if last.and_then(Entry::end) == Some(entry.offset) { 0 } else { entry.offset + 1 }
    });
    let mut bytes = Vec::new();
    std::iter::once(entries.len() as u64)
        .chain(ids)
        .chain(entries.iter().map(|entry| entry.run.into()))
        .chain(entries.iter().map(|entry| entry.length.into()))
        .chain(offsets)
        .for_each(|number| put_varint(&mut bytes, number));
    match compression {
        Compression::None => bytes,
        Compression::Gzip => {
            // Writing to memory cannot fail.
            let mut packer = GzEncoder::new(Vec::new(), flate2::Compression::default());
            packer.write_all(&bytes).and_then(|()| packer.finish()).unwrap_or_default()
        }
    }
}

/// The root and the leaves, of which there are none if the root can hold every entry.
pub fn write_tree(entries: &[Entry], compression: Compression) -> (Vec<u8>, Vec<u8>) {
    let fits = |root: &Vec<u8>| (HEADER_BYTES + root.len()) as u64 <= FIRST_BYTES;
    let alone = (entries.len() <= 4 * LEAF_ENTRIES).then(|| write(entries, compression));
    if let Some(root) = alone.filter(fits) {
        return (root, Vec::new());
    }
    let mut per_leaf = LEAF_ENTRIES;
    loop {
        let (pointers, leaves) = write_leaves(entries, per_leaf, compression);
        let root = write(&pointers, compression);
        if fits(&root) {
            return (root, leaves);
        }
        per_leaf *= 2;
    }
}

/// Also gives the entries that point to them.
pub fn write_leaves(
    entries: &[Entry],
    per_leaf: usize,
    compression: Compression,
) -> (Vec<Entry>, Vec<u8>) {
    let (mut pointers, mut leaves) = (Vec::new(), Vec::new());
    for entries in entries.chunks(per_leaf) {
        let leaf = write(entries, compression);
        let (offset, length) = (leaves.len() as u64, leaf.len() as u32);
        pointers.push(Entry { id: entries[0].id, run: 0, offset, length });
        leaves.extend(leaf);
    }
    (pointers, leaves)
}

fn take_varint(bytes: &mut &[u8]) -> Option<u64> {
    let mut number = 0_u128;
    for shift in (0..64).step_by(7) {
        let byte = bytes.split_off_first()?;
        number |= u128::from(byte & 0x7f) << shift;
        if byte & 0x80 == 0 {
            return number.try_into().ok();
        }
    }
    None
}

fn put_varint(bytes: &mut Vec<u8>, mut number: u64) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}
