//! Unpacks what a sender has compressed.

use std::io::Read;

use flate2::read::{DeflateDecoder, GzDecoder, ZlibDecoder};

use crate::text::{MAX_BYTES, read_up_to};

/// Senders mix up the names gzip and deflate, and mean two things by the second, so the bytes decide.
pub fn inflate(packed: &[u8]) -> Option<Vec<u8>> {
    let read = |decoder: &mut dyn Read| read_up_to(decoder, MAX_BYTES).ok();
    if is_gzip(packed) {
        return read(&mut GzDecoder::new(packed));
    }
    read(&mut ZlibDecoder::new(packed)).or_else(|| read(&mut DeflateDecoder::new(packed)))
}

pub fn is_gzip(bytes: &[u8]) -> bool {
    bytes.starts_with(&[0x1f, 0x8b])
}
