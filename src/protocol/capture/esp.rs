//! IPsec's ESP with no cipher, as IMS uses it between a handset and its first proxy.
//!
//! No field says whether a packet is encrypted, nor how long its integrity check is. So each usual
//! layout is tried, and one counts if its padding and its contents both fit (RFC 5879).

const HEADER: usize = 8;
/// The lengths of the initialisation vector and of the integrity check. Only GMAC has a vector.
const LAYOUTS: [(usize, usize); 6] = [(0, 12), (0, 16), (0, 24), (0, 32), (8, 16), (0, 0)];

/// The next protocol, and its packet.
pub fn without_cipher(bytes: &[u8]) -> Option<(u8, &[u8])> {
    LAYOUTS.into_iter().find_map(|(vector, check)| {
        let inside = bytes.get(HEADER + vector..bytes.len().checked_sub(check)?)?;
        let (padded, &[padding, next]) = inside.split_last_chunk()?;
        let (packet, padding) = padded.split_at(padded.len().checked_sub(padding.into())?);
        let counts_up = padding.iter().copied().eq((1..=u8::MAX).take(padding.len()));
        (counts_up && is_packet_of(next, packet)).then_some((next, packet))
    })
}

fn is_packet_of(protocol: u8, packet: &[u8]) -> bool {
    let has_length = |at: usize, uncounted: usize| {
        let stated = packet.get(at..).and_then(<[u8]>::first_chunk);
        stated.is_some_and(|it| usize::from(u16::from_be_bytes(*it)) + uncounted == packet.len())
    };
    match protocol {
        4 => has_length(2, 0),
        41 => has_length(4, 40),
        17 => has_length(4, 0),
        // A header of 5 words or more, and no urgent pointer.
        6 => matches!(packet.get(12..20), Some([0x50..=0xf0, .., 0, 0])),
        // The first chunk, after the common header, is of a low type.
        132 => packet.get(12).is_some_and(|kind| *kind < 16),
        _ => false,
    }
}
