//! Joins the pieces of one street, which come tile by tile, and tells it from its namesakes.

use foldhash::{HashMap, HashMapExt};

use super::lines::{Units, tile_of, tiles_around};
use crate::map::tiles::Kind;

/// One thing has at most this many points, which is several times what the E4 has.
const MAX_POINTS: usize = 250_000;

/// Namesakes in the same or neighbouring tiles of this zoom are one thing. A tile of zoom 17 is
/// 150 m wide in Stockholm.
fn joining_zoom(kind: Kind) -> u8 {
    match kind {
        // A road goes on beyond a ferry, and a river beyond a lake.
        Kind::Road => 11,
        Kind::River | Kind::Ferry => 13,
        Kind::City | Kind::Town | Kind::Lake | Kind::Bay | Kind::Island => 15,
        // Two shops of one chain may be next door but one.
        Kind::Business => 20,
        _ => 17,
    }
}

/// The lines of each thing that these pieces, all of one name and kind, make up.
pub fn merged(pieces: Vec<Vec<Units>>, kind: Kind) -> Vec<Vec<Vec<Units>>> {
    if pieces.len() == 1 {
        return vec![pieces];
    }
    let (z, mut first_in) = (joining_zoom(kind), HashMap::new());
    // Each piece points towards the first of its thing.
    let mut links: Vec<usize> = (0..pieces.len()).collect();
    for (index, piece) in pieces.iter().enumerate() {
        for at in piece.chunk_by(|a, b| tile_of(*a, z) == tile_of(*b, z)).map(|run| run[0]) {
            for other in tiles_around(at, z).iter().filter_map(|tile| first_in.get(tile)) {
                let (ours, theirs) = (first_of(&mut links, index), first_of(&mut links, *other));
                links[ours.max(theirs)] = ours.min(theirs);
            }
            first_in.entry(tile_of(at, z)).or_insert(index);
        }
    }
    let (mut things, mut open) = (Vec::<Vec<Vec<Units>>>::new(), HashMap::new());
    for (index, piece) in pieces.into_iter().enumerate() {
        let (thing, points) = open.entry(first_of(&mut links, index)).or_insert((0, MAX_POINTS));
        if *points + piece.len() > MAX_POINTS {
            (*thing, *points) = (things.len(), 0);
            things.push(Vec::new());
        }
        *points += piece.len();
        things[*thing].push(piece);
    }
    things
}

fn first_of(links: &mut [usize], mut piece: usize) -> usize {
    while links[piece] != piece {
        links[piece] = links[links[piece]];
        piece = links[piece];
    }
    piece
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pieces_that_meet_are_one_street_in_whatever_order_they_come() {
        const KM: i32 = 13_000;
        let piece = |from: i32| vec![[from * KM, KM], [(from + 1) * KM, KM]];
        let pieces = vec![piece(1), piece(3), piece(6), piece(2)];
        assert_eq!(
            merged(pieces.clone(), Kind::Street),
            [vec![piece(1), piece(3), piece(2)], vec![piece(6)]]
        );
        assert_eq!(merged(pieces, Kind::Road).len(), 1);
    }
}
