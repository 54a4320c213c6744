//! Wanted pieces of an archive: merging them into few requests, and finding them in the answers.

use std::ops::Range;

/// Small enough that several requests share the work, and that no proxy is asked to hold much.
pub const MAX_REQUEST_BYTES: u64 = 32 << 20;

/// A tile's bytes or a leaf directory. Lists of pieces are kept in the order of their offsets.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Piece<T> {
    /// From the start of the archive.
    pub offset: u64,
    pub length: u32,
    /// What it is wanted for.
    pub target: T,
}

impl<T> Piece<T> {
    fn end(&self) -> u64 {
        self.offset + u64::from(self.length)
    }
}

/// The range of bytes that holds them all.
pub fn span<T>(pieces: &[Piece<T>]) -> Range<u64> {
    let start = pieces.first().map_or(0, |piece| piece.offset);
    start..pieces.iter().map(Piece::end).max().unwrap_or(0)
}

/// Each request, as the indices of its pieces. The smallest gaps are bridged first.
pub fn merge<T>(pieces: &[Piece<T>]) -> Vec<Range<usize>> {
    let (mut gaps, mut end) = (Vec::new(), span(pieces).start);
    for (index, piece) in pieces.iter().enumerate() {
        if piece.offset > end {
            gaps.push((piece.offset - end, index));
        }
        end = end.max(piece.end());
    }
    gaps.sort_unstable();

    let wanted: u64 = pieces.iter().map(|piece| u64::from(piece.length)).sum();
    let mut spare = spare_bytes(wanted);
    let mut follows_gap = vec![false; pieces.len()];
    for (gap, index) in gaps {
        match spare.checked_sub(gap) {
            Some(left) => spare = left,
            None => follows_gap[index] = true,
        }
    }

    let mut requests: Vec<Range<usize>> = Vec::new();
    for (index, piece) in pieces.iter().enumerate() {
        let has_room =
            |it: &Range<usize>| piece.end() - pieces[it.start].offset <= MAX_REQUEST_BYTES;
        match requests.last_mut() {
            Some(request) if !follows_gap[index] && has_room(request) => request.end += 1,
            _ => requests.push(index..index + 1),
        }
    }
    requests
}

/// What may be spent on gaps: a twentieth more. A small download may take half more, since it
/// waits longer for answers than for bytes.
fn spare_bytes(wanted: u64) -> u64 {
    (wanted / 20).max((wanted / 2).clamp(32 << 10, 1 << 20))
}

/// Takes the bytes of a [`span`] as they come, and holds no more than one piece and one chunk.
pub struct Splitter<'a, T> {
    left: &'a [Piece<T>],
    held: Vec<u8>,
    /// The offset of the first byte that is held.
    held_from: u64,
}

impl<'a, T> Splitter<'a, T> {
    pub fn new(pieces: &'a [Piece<T>]) -> Self {
        Self { left: pieces, held: Vec::new(), held_from: span(pieces).start }
    }

    /// The pieces that this chunk completes, in order and with their bytes.
    pub fn push(&mut self, chunk: &[u8]) -> Vec<(&'a T, &[u8])> {
        let needed_from = self.left.first().map_or(u64::MAX, |piece| piece.offset);
        let used = (needed_from - self.held_from).min(self.held.len() as u64);
        self.held.drain(..used as usize);
        self.held_from += used;
        self.held.extend(chunk);

        let held_to = self.held_from + self.held.len() as u64;
        let count = self.left.iter().take_while(|piece| piece.end() <= held_to).count();
        let whole;
        (whole, self.left) = self.left.split_at(count);
        let bytes = |piece: &Piece<T>| {
            &self.held[(piece.offset - self.held_from) as usize..][..piece.length as usize]
        };
        whole.iter().map(|piece| (&piece.target, bytes(piece))).collect()
    }
}
