//! A tile as it is stored: perhaps packed, and made of layers.

use std::borrow::Cow;
use std::io::Read;

use flate2::read::{GzDecoder, ZlibDecoder};

use super::archive::MAX_TILE_BYTES;

/// Takes one layer off a tile. Its name is given if it comes first or just after the version.
pub fn next_layer<'a>(rest: &mut &'a [u8]) -> Option<(Option<&'a str>, &'a [u8])> {
    const LAYER: u8 = 0x1a;
    const NAME: u8 = 0x0a;
    const VERSION: u8 = 0x78;
    let sized = rest.strip_prefix(&[LAYER])?;
    let digits = sized.iter().take(4).position(|byte| *byte < 0x80)? + 1;
    let length =
        sized[..digits].iter().rfold(0, |length, byte| length << 7 | usize::from(byte & 0x7f));
    let message;
    (message, *rest) = rest.split_at_checked(1 + digits + length)?;
    let name = match &message[1 + digits..] {
        [NAME, length @ ..0x80, tail @ ..] | [VERSION, _, NAME, length @ ..0x80, tail @ ..] => {
            tail.get(..usize::from(*length))
        }
        _ => None,
    };
    Some((name.and_then(|name| str::from_utf8(name).ok()), message))
}

pub fn unpack(stored: &[u8]) -> Result<Cow<'_, [u8]>, String> {
    // A plain tile starts with 0x1a, the tag of a layer.
    let packed: Box<dyn Read> = match stored {
        [0x1f, 0x8b, ..] => Box::new(GzDecoder::new(stored)),
        [method, ..] if method & 0x0f == 8 => Box::new(ZlibDecoder::new(stored)),
        _ => return Ok(stored.into()),
    };
    let mut bytes = Vec::with_capacity(2 * stored.len());
    let unpacked = packed.take(MAX_TILE_BYTES as u64 + 1).read_to_end(&mut bytes);
    match unpacked {
        Ok(..=MAX_TILE_BYTES) => Ok(bytes.into()),
        Ok(_) => Err("a tile is larger than 16 MiB".into()),
        Err(_) => Err("a tile cannot be unpacked".into()),
    }
}
