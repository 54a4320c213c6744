//! A message that is larger than a node's `max_payload` goes in parts.

use crate::hall::entry::Term;

/// Any whole message is JSON, and so begins otherwise.
const MARK: &str = "part";
const HEAD_BYTES: usize = 64;
/// What is put together is given up beyond this size.
const MAX_BYTES: usize = 256 << 20;

pub struct Part<'a> {
    /// From 0.
    pub index: u64,
    count: u64,
    pub term: Term,
    bytes: &'a [u8],
}

impl<'a> Part<'a> {
    /// There is none in a message that is whole.
    pub fn read(message: &'a [u8]) -> Option<Self> {
        let message = message.strip_prefix(MARK.as_bytes())?;
        let (head, bytes) = message.split_at(memchr::memchr(b'\n', message)? + 1);
        let mut numbers = str::from_utf8(head).ok()?.split_whitespace().map(|it| it.parse().ok());
        let (index, count, term) = (numbers.next()??, numbers.next()??, Term(numbers.next()??));
        (index < count).then_some(Self { index, count, term, bytes })
    }
}

pub fn split(whole: Vec<u8>, term: Term, max_bytes: usize) -> Vec<Vec<u8>> {
    if whole.len() <= max_bytes {
        return vec![whole];
    }
    let chunks = whole.chunks(max_bytes.saturating_sub(HEAD_BYTES).max(HEAD_BYTES));
    let count = chunks.len();
    let part = |(index, chunk)| {
        [format!("{MARK} {index} {count} {}\n", term.0).as_bytes(), chunk].concat()
    };
    chunks.enumerate().map(part).collect()
}

/// Puts one sender's messages together. One whose parts do not all come, in order, is dropped.
#[derive(Default)]
pub struct Joiner {
    next: u64,
    bytes: Vec<u8>,
}

impl Joiner {
    /// Gives the message, if this completes one.
    pub fn add(&mut self, message: &[u8]) -> Option<Vec<u8>> {
        let Self { next, mut bytes } = std::mem::take(self);
        let Some(part) = Part::read(message) else { return Some(message.into()) };
        if part.index == 0 {
            bytes.clear();
        } else if part.index != next || bytes.len() > MAX_BYTES {
            return None;
        }
        bytes.extend(part.bytes);
        if part.index + 1 == part.count {
            return Some(bytes);
        }
        *self = Self { next: part.index + 1, bytes };
        None
    }

    pub fn is_waiting(&self) -> bool {
        self.next > 0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_message_of_any_size_fits_the_limit_and_comes_back_whole() {
        for length in (0..1_200).step_by(7) {
            let whole: Vec<u8> = b"{\n".iter().copied().cycle().take(length).collect();
            let (parts, mut joiner) =
                (split(whole.clone(), Term(u64::MAX), 200), Joiner::default());
            assert!(parts.iter().all(|part| part.len() <= 200));
            assert_eq!(Vec::from_iter(parts.iter().filter_map(|part| joiner.add(part))), [whole]);
        }
    }

    #[test]
    fn a_message_that_breaks_off_or_has_a_gap_costs_only_itself() {
        let [first, second] = [b'a', b'b'].map(|byte| split(vec![byte; 500], Term(1), 200));
        let mut joiner = Joiner::default();
        let sent = first[..2].iter().chain(&first[3..]).chain(&first[..2]).chain(&second);
        assert_eq!(Vec::from_iter(sent.filter_map(|part| joiner.add(part))), [[b'b'; 500]]);
    }
}
