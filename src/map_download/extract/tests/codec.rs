//! Headers and directories, whole and damaged.

use std::io::Write;

use proptest::prelude::*;

use super::archives::{Recipe, reader};
use crate::map_download::extract::directory::{self, Entry};
use crate::map_download::extract::header::{Compression, HEADER_BYTES, MAX_DIRECTORY_BYTES};
use crate::map_download::extract::{BadArchive, Bounds, FIRST_BYTES, Header};
use crate::position::samples::seeded;

const HELSINKI: &[u8] = include_bytes!("../../../../assets/map/helsinki.pmtiles");

fn header(archive: &[u8]) -> Result<Header, BadArchive> {
    Header::read(archive, archive.len() as u64)
}

fn entries(steps: impl IntoIterator<Item = (u32, u32, Option<u32>, u32)>) -> Vec<Entry> {
    let mut last = Entry::default();
    let next = |(skip, run, offset, length): (u32, u32, Option<u32>, u32)| {
        let id = last.id + u64::from(last.run.max(1)) + u64::from(skip);
        let offset = offset.map_or(last.offset + u64::from(last.length), u64::from);
        last = Entry { id, run, offset, length };
        last
    };
    steps.into_iter().map(next).collect()
}

#[test]
fn a_header_is_read_as_the_library_reads_it_and_written_back() {
    let (ours, library) = (header(HELSINKI).unwrap(), reader(HELSINKI));
    let it = library.get_header();
    let bounds = Bounds::new(it.min_longitude, it.min_latitude, it.max_longitude, it.max_latitude);
    assert_eq!((Some(ours.bounds), &ours.zooms), (bounds, &(it.min_zoom..=it.max_zoom)));
    // What follows is the centre, which is worked out anew.
    assert_eq!(ours.write()[..118], HELSINKI[..118]);
    assert_eq!(ours.write().len(), HEADER_BYTES);
}

#[test]
fn an_archive_that_could_not_be_drawn_is_refused_by_its_header() {
    for (at, byte, said) in [
        (0, b'<', "not a PMTiles"),
        (7, 4, "version 4"),
        (63, 0xff, "cut off"),
        (71, 0xff, "cut off"),
        (19, 0x02, "a directory of over 16 MiB"),
        (35, 0x02, "metadata of over 16 MiB"),
        (97, 4, "Zstd"),
        (98, 3, "Brotli"),
        (99, 2, "pictures (PNG)"),
        (99, 6, "MLT"),
        (100, 15, "zooms"),
        (101, 32, "zooms"),
    ] {
        let mut archive = HELSINKI.to_vec();
        archive[at] = byte;
        let why = header(&archive).unwrap_err().to_string();
        assert!(why.contains(said), "{at}: {why}");
    }
    assert_eq!(header(&HELSINKI[..100]), Err(BadArchive::CutOff));
    assert_eq!(header(b"PM\x02\x00"), Err(BadArchive::Version(2)));
    assert_eq!(header(b"SQLite format 3\0"), Err(BadArchive::MbTiles));
}

#[test]
fn bounds_that_are_left_at_zero_mean_the_world() {
    let mut archive = Recipe { zoom: 1, ..Recipe::PLAIN }.archive();
    archive[102..118].fill(0);
    assert_eq!(header(&archive).unwrap().bounds, Bounds::WORLD);
}

#[test]
fn a_directory_that_cannot_be_true_is_refused() {
    let most = [0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x01];
    for (what, bytes) in [
        ("a count beyond its bytes", most.to_vec()),
        ("a number of over 64 bits", [&[1], &[0xff; 9][..], &[0x02, 1, 1, 1]].concat()),
        ("a run past the last id", [&[1], &most[..], &[1, 1, 1]].concat()),
        ("an end past the last byte", [&[1, 0, 1, 9], &most[..]].concat()),
        ("a first offset that follows nothing", vec![1, 0, 1, 1, 0]),
        ("one id twice", vec![2, 5, 0, 1, 1, 1, 1, 1, 0]),
        ("a run over the next entry", vec![2, 5, 1, 2, 1, 1, 1, 1, 0]),
    ] {
        assert!(directory::read(&bytes, Compression::None).is_err(), "{what}");
    }
}

#[test]
fn a_directory_is_not_unpacked_beyond_the_limit() {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(&vec![0; MAX_DIRECTORY_BYTES as usize + 1]).unwrap();
    let read = directory::read(&packer.finish().unwrap(), Compression::Gzip);
    assert!(matches!(read, Err(BadArchive::TooLarge(..))));
}

#[test]
fn entries_that_do_not_fit_the_root_go_into_leaves() {
    let mut random = fastrand::Rng::with_seed(112);
    let all = entries((0..20_000).map(|_| (random.u32(..9), 1, None, random.u32(1..90_000))));
    let (root, leaves) = directory::write_tree(&all, Compression::Gzip);
    assert!(((HEADER_BYTES + root.len()) as u64) < FIRST_BYTES);
    let read = |bytes: &[u8]| directory::read(bytes, Compression::Gzip).unwrap();
    let leaf = |it: &Entry| read(&leaves[it.offset as usize..][..it.length as usize]);
    assert_eq!(read(&root).iter().flat_map(leaf).collect::<Vec<_>>(), all);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_directory_is_read_as_it_was_written(steps: Vec<(u32, u32, Option<u32>, u32)>) {
        let entries = entries(steps);
        for compression in [Compression::None, Compression::Gzip] {
            let read = directory::read(&directory::write(&entries, compression), compression);
            prop_assert_eq!(read.as_ref(), Ok(&entries));
        }
    }
}
