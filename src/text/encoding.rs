//! Reads bytes as text, in the encodings that people and servers really use.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum NotText {
    #[error("it is saved as UTF-32; save it as UTF-8")]
    Utf32,
    #[error("it is binary data, not text")]
    Binary,
}

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, and else Windows-1252.
/// Every line ends in `\n` afterwards.
pub fn decode(bytes: &[u8]) -> Result<String, NotText> {
    decode_as(bytes, WINDOWS_1252)
}

/// As [`decode`], with the encoding to assume when the bytes are not Unicode.
pub fn decode_as(bytes: &[u8], legacy: &'static Encoding) -> Result<String, NotText> {
    let encoding = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => return Err(NotText::Utf32),
        [1..=0x7f, 0, 1..=0x7f, 0, ..] => UTF_16LE,
        [0, 1..=0x7f, 0, 1..=0x7f, ..] => UTF_16BE,
        _ if is_mostly_utf8(bytes) => encoding_rs::UTF_8,
        _ => legacy,
    };
    // A byte-order mark overrides the guess.
    let (text, ..) = encoding.decode(bytes);
    // DOS editors end a file with Ctrl-Z, and servers written in C with a NUL.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\u{1a}']);
    if text.contains('\0') {
        return Err(NotText::Binary);
    }
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

/// One stray byte must not garble every å, ä and ö. Legacy text is seldom valid UTF-8 by chance.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut good, mut bad) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        good += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        bad += chunk.invalid().len();
    }
    good >= 2 * bad
}

/// Reads a whole file of at most `limit` bytes, without reading past that limit.
pub fn read_file(path: &Path, limit: usize) -> io::Result<Vec<u8>> {
    read_up_to(File::open(path)?, limit)
}

pub fn read_up_to(source: impl Read, limit: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take(limit as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > limit {
        return Err(io::Error::other(format!("it is larger than {} MiB", limit >> 20)));
    }
    Ok(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stray_byte_costs_only_itself() {
        assert_eq!(decode(&["Växjö".as_bytes(), b"\x92"].concat()).unwrap(), "Växjö\u{fffd}");
    }

    #[test]
    fn every_common_way_of_saving_reads_the_same() {
        let text = "ort = Växjö\r\n";
        let le: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let be: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for saved in [
            text.as_bytes().to_vec(),
            [b"\xef\xbb\xbf", text.as_bytes()].concat(),
            [&[0xff, 0xfe], &le[..]].concat(),
            [&[0xfe, 0xff], &be[..]].concat(),
            le,
            be,
            b"ort = V\xe4xj\xf6\r".to_vec(),
        ] {
            assert_eq!(decode(&saved).unwrap(), "ort = Växjö\n", "{saved:?}");
        }
    }

    #[test]
    fn what_cannot_be_read_is_named() {
        assert_eq!(decode(b"\xff\xfe\0\0a\0\0\0"), Err(NotText::Utf32));
        assert_eq!(decode(b"\x89PNG\0\0\0\rIHDR"), Err(NotText::Binary));
    }
}
