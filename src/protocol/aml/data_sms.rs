//! The text in a data SMS, which is mostly packed 7 bits a character (3GPP TS 23.038 clause 6.1.2.1).
//!
//! AML uses only those characters that the GSM alphabet shares with ASCII.

/// Every way to read the octets. At most one of them starts as AML does.
pub fn readings(octets: &[u8]) -> impl Iterator<Item = String> {
    // A gateway may leave the header with the ports in front. It starts with its own length.
    let header = octets.first().map_or(0, |length| 1 + usize::from(*length));
    let after_header = octets.get(header..).unwrap_or_default();
    // Text after a header is padded to where a character would have begun, and data is not.
    let fill = (8 * header).next_multiple_of(7) - 8 * header;
    [(octets, 0), (after_header, 0), (after_header, fill)]
        .into_iter()
        .flat_map(|(octets, fill)| {
            [
                unpack(octets, fill, |byte| byte),
                // Older Android packs from the high bit.
                unpack(octets, fill, u8::reverse_bits)
                    .bytes()
                    .map(|it| char::from(it.reverse_bits() >> 1))
                    .collect(),
                String::from_utf8_lossy(octets).into(),
            ]
        })
        // Seven spare bits at the end are padding.
        .map(|text: String| text.trim_end_matches(['\0', '\r']).into())
}

fn unpack(octets: &[u8], skipped_bits: usize, order: fn(u8) -> u8) -> String {
    let octet = |at: usize| octets.get(at).copied().map_or(0, order);
    let septet = |index: usize| {
        let start = skipped_bits + 7 * index;
        let pair = u16::from_le_bytes([octet(start / 8), octet(start / 8 + 1)]);
        char::from((pair >> (start % 8)) as u8 & 0x7f)
    };
    (0..(8 * octets.len()).saturating_sub(skipped_bits) / 7).map(septet).collect()
}
