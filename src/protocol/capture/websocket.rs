//! SIP over WebSocket (RFC 7118). A capture may begin long after the handshake, so frames are told
//! by what they hold.

use crate::protocol::sip;

struct Frame<'a> {
    is_final: bool,
    /// A ping or the like, which may come between the frames of a message.
    is_control: bool,
    mask: [u8; 4],
    /// As much of it as has come.
    payload: &'a [u8],
    /// With its header.
    length: usize,
}

impl<'a> Frame<'a> {
    /// RFC 6455 clause 5.2.
    fn read(bytes: &'a [u8]) -> Option<Self> {
        let (&[first, second], rest) = bytes.split_first_chunk()?;
        let (length, rest) = match (second & 0x7f, rest) {
            (126, [high, low, rest @ ..]) | (127, [0, 0, 0, 0, 0, 0, high, low, rest @ ..]) => {
                (usize::from(u16::from_be_bytes([*high, *low])), rest)
            }
            (126.., _) => return None,
            (length, _) => (length.into(), rest),
        };
        let (&mask, rest) =
            if second & 0x80 == 0 { (&[0; 4], rest) } else { rest.split_first_chunk()? };
        Some(Self {
            is_final: first & 0x80 != 0,
            is_control: first & 0x08 != 0,
            mask,
            payload: rest.get(..length).unwrap_or(rest),
            length: bytes.len() - rest.len() + length,
        })
    }

    fn unmasked(&self) -> impl Iterator<Item = u8> + use<'a> {
        self.payload.iter().zip(self.mask.into_iter().cycle()).map(|(byte, mask)| byte ^ mask)
    }
}

/// Whether a text or binary message starts here, perhaps after a ping, and holds SIP or its
/// keep-alive.
pub fn starts(bytes: &[u8]) -> bool {
    let is_sip = |(message, length): (Vec<u8>, Option<usize>)| {
        let text = message.trim_ascii_start();
        sip::starts(text) || length.is_some() && text.is_empty() && !message.is_empty()
    };
    matches!(bytes.first(), Some(0x01 | 0x02 | 0x81 | 0x82 | 0x89 | 0x8a)) && is_sip(message(bytes))
}

/// Whether these bytes are exactly one message under `permessage-deflate`.
pub fn is_compressed(bytes: &[u8]) -> bool {
    bytes.first() == Some(&0xc1) && Frame::read(bytes).is_some_and(|it| it.length == bytes.len())
}

/// What has come of the message that starts here, and once it is whole, the length of its frames.
pub fn message(bytes: &[u8]) -> (Vec<u8>, Option<usize>) {
    let (mut message, mut length) = (Vec::new(), 0);
    while let Some(frame) = bytes.get(length..).and_then(Frame::read) {
        length += frame.length;
        if !frame.is_control {
            message.extend(frame.unmasked());
            if frame.is_final {
                return (message, Some(length).filter(|length| *length <= bytes.len()));
            }
        }
    }
    (message, None)
}
