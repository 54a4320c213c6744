//! GSM 7-bit packing (3GPP TS 23.038 clause 6.1.2.1), in which a data SMS carries AML.

/// AML uses only those characters that the GSM alphabet shares with ASCII.
pub fn unpack(octets: &[u8]) -> String {
    let septet = |index: usize| {
        let (at, shift) = (index * 7 / 8, index * 7 % 8);
        let pair = u16::from_le_bytes([octets[at], octets.get(at + 1).copied().unwrap_or(0)]);
        char::from((pair >> shift) as u8 & 0x7f)
    };
    // Seven spare bits at the end are padding.
    (0..octets.len() * 8 / 7).map(septet).collect::<String>().trim_end_matches(['\0', '\r']).into()
}
