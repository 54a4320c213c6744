//! Choosing tiles, merging requests and laying out the result, with the archive in memory.

use std::ops::Range;

use futures_util::FutureExt;
use proptest::prelude::*;

use super::archives::{METADATA, Recipe, assemble, reader, tiles_of, tiles_within};
use crate::map_download::extract::directory::{self, Entry};
use crate::map_download::extract::header::Compression;
use crate::map_download::extract::pieces::MAX_REQUEST_BYTES;
use crate::map_download::extract::{Area, BadArchive, Bounds, Header, Piece, Plan, Selection};
use crate::map_download::extract::{Splitter, merge, span};
use crate::position::samples::seeded;

fn part(archive: &[u8], range: Range<u64>) -> &[u8] {
    &archive[range.start as usize..range.end as usize]
}

fn plan(archive: &[u8], bounds: Bounds) -> Result<Plan, BadArchive> {
    let header = Header::read(archive, archive.len() as u64)?;
    let wanted = Area::from(bounds).tile_ids(header.zooms.clone());
    let mut selection = Selection::new(&header, wanted, part(archive, header.root.clone()))?;
    while let Some(leaves) = selection.next_leaves()? {
        for leaf in leaves.chunks(1) {
            selection.read(&leaf[0].target, part(archive, span(leaf)))?;
        }
    }
    Ok(Plan::new(header.clone(), part(archive, header.metadata.clone()), selection.into_tiles()))
}

fn carry_out(plan: &Plan, archive: &[u8], chunk_bytes: usize) -> Vec<u8> {
    let mut file = plan.front.clone();
    file.resize(plan.file_bytes() as usize, 0);
    for pieces in plan.requests() {
        let mut splitter = Splitter::new(pieces);
        for chunk in part(archive, span(pieces)).chunks(chunk_bytes) {
            for (at, bytes) in splitter.push(chunk) {
                file[*at as usize..][..bytes.len()].copy_from_slice(bytes);
            }
        }
    }
    file
}

fn pieces(places: impl IntoIterator<Item = (u64, u32)>) -> Vec<Piece<()>> {
    places.into_iter().map(|(offset, length)| Piece { offset, length, target: () }).collect()
}

#[test]
fn the_smallest_gaps_are_bridged_until_a_twentieth_is_spent() {
    let starts = [0, 5_800_000, 11_000_000, 16_000_000, 21_700_000];
    assert_eq!(merge(&pieces(starts.map(|start| (start, 5_000_000)))), [0..1, 1..5]);
}

#[test]
fn a_long_stretch_is_asked_for_in_parts() {
    let pieces = pieces((0..3_000).map(|index| (index << 20, 1 << 20)));
    let spans: Vec<_> = merge(&pieces).into_iter().map(|it| span(&pieces[it])).collect();
    assert_eq!(spans.len(), 94);
    assert!(spans.iter().all(|span| span.end - span.start <= MAX_REQUEST_BYTES));
}

#[test]
fn shared_bytes_are_stored_once_and_overlapping_ones_whole() {
    let tile = |id, offset, length| Entry { id, run: 1, offset, length };
    let root = [tile(0, 2, 3), tile(1, 0, 8), tile(2, 2, 3), tile(3, 2, 1), tile(4, 7, 0)];
    let archive = assemble(1, &root, &[], b"abcdefgh");
    let result = carry_out(&plan(&archive, Bounds::WORLD).unwrap(), &archive, 1);
    assert!(result.ends_with(b"cdeabcdefghc"));
    assert_eq!(Vec::from_iter(tiles_of(&result).into_values()).concat(), b"cdeabcdefghcdec");
}

#[test]
fn directories_that_lead_astray_are_refused() {
    let leaf = Entry { id: 1, run: 0, offset: 0, length: 5 };
    let tile = Entry { run: 1, ..leaf };
    for (root, in_leaf, said) in [
        (leaf, leaf, "nested too deep"),
        (leaf, Entry { id: 0, ..tile }, "another's tiles"),
        (leaf, Entry { offset: 1, ..tile }, "past the end"),
        (Entry { offset: 1, ..leaf }, tile, "past the end"),
        (Entry { length: u32::MAX, ..leaf }, tile, "a directory of over 16 MiB"),
        (Entry { length: u32::MAX, ..tile }, tile, "a tile of over 64 MiB"),
    ] {
        let leaves = directory::write(&[in_leaf], Compression::None);
        let why = plan(&assemble(1, &[root], &leaves, b"12345"), Bounds::WORLD).err().unwrap();
        assert!(why.to_string().contains(said), "{why}");
    }
}

#[test]
fn a_result_with_leaves_of_its_own_is_read_by_the_library() {
    let archive = Recipe { zoom: 7, ..Recipe::PLAIN }.archive();
    let plan = plan(&archive, Bounds::WORLD).unwrap();
    assert!(!plan.header.leaves.is_empty() && plan.requests().len() == 1);
    assert!(tiles_of(&carry_out(&plan, &archive, 1 << 16)) == tiles_of(&archive));
}

fn boxes() -> impl Strategy<Value = Bounds> {
    (-179.0..170.0, -84.0..75.0, 0.01..150.0, 0.01..80.0).prop_map(|(west, south, wide, high)| {
        Bounds {
            west,
            south,
            east: f64::min(west + wide, 180.0),
            north: f64::min(south + high, 85.0),
        }
    })
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn the_result_has_the_tiles_of_the_area_and_no_others(
        seed: u64, leaf_levels in 0..3_usize, clustered: bool, bounds in boxes(), chunk in 1..900_usize,
    ) {
        let archive = Recipe { seed, zoom: 5, leaf_levels, clustered }.archive();
        let plan = plan(&archive, bounds).unwrap();
        let result = carry_out(&plan, &archive, chunk);
        let tiles = tiles_of(&result);
        prop_assert!(tiles == tiles_within(&archive, bounds));
        prop_assert_eq!(plan.header.tiles, tiles.len() as u64);
        prop_assert_eq!(reader(&result).get_metadata().now_or_never().unwrap().unwrap(), METADATA);
        prop_assert!(plan.bytes_to_fetch() <= plan.file_bytes() * 3 / 2 + (32 << 10));
        prop_assert!(!clustered || plan.requests().len() <= 8, "{}", plan.requests().len());
    }
}

proptest! {
    #![proptest_config(seeded(1_000))]

    #[test]
    fn no_damage_to_an_archive_causes_a_panic(
        damage in prop::collection::vec((8..600_usize, any::<u8>()), 1..5),
    ) {
        let mut archive = Recipe { zoom: 3, leaf_levels: 2, ..Recipe::PLAIN }.archive();
        damage.into_iter().for_each(|(at, byte)| archive[at] = byte);
        if let Ok(plan) = plan(&archive, Bounds::new(17.0, 59.0, 18.0, 60.0).unwrap()) {
            carry_out(&plan, &archive, 100);
        }
    }
}
