//! A SIP message, borrowed from its bytes. The body may be binary, so nothing is decoded early.

use super::headers::{Headers, text};

const METHODS: [&str; 14] = [
    "INVITE",
    "ACK",
    "BYE",
    "CANCEL",
    "OPTIONS",
    "REGISTER",
    "PRACK",
    "UPDATE",
    "INFO",
    "SUBSCRIBE",
    "NOTIFY",
    "REFER",
    "MESSAGE",
    "PUBLISH",
];
const RESPONSE: &[u8] = b"SIP/2.0 ";
/// This much of a message is enough for [`starts`].
pub const START_BYTES: usize = 14;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Start<'a> {
    Request { method: &'a str, uri: &'a str },
    Response { status: u16, reason: &'a str },
}

#[derive(Debug, Clone, Copy)]
pub struct Sip<'a> {
    pub start: Start<'a>,
    pub headers: Headers<'a>,
    pub body: &'a [u8],
    pub is_whole: bool,
}

/// Whether a SIP message begins here. HTTP and RTSP share some of its methods, but not its URIs.
pub fn starts(bytes: &[u8]) -> bool {
    let has_scheme = |uri: &[u8]| {
        [b"sip:", b"sips", b"tel:", b"urn:"]
            .iter()
            .any(|it| uri.first_chunk::<4>().is_some_and(|start| start.eq_ignore_ascii_case(*it)))
    };
    // Some leave the scheme out, and only the line's end then tells.
    let ends_as_sip = |rest: &[u8]| {
        let line = rest.split(|byte| *byte == b'\n').next().unwrap_or_default();
        line.trim_ascii_end().ends_with(b" SIP/2.0")
    };
    let is_request = |method: &&str| {
        bytes
            .strip_prefix(method.as_bytes())
            .and_then(|rest| rest.strip_prefix(b" "))
            .is_some_and(|rest| has_scheme(rest) || ends_as_sip(rest))
    };
    bytes.starts_with(RESPONSE) || METHODS.iter().any(is_request)
}

/// Whether these few bytes may be the first of a message.
pub fn may_start(bytes: &[u8]) -> bool {
    let mut openings = METHODS.iter().map(|method| method.as_bytes()).chain([RESPONSE]);
    bytes.len() < START_BYTES
        && openings.any(|opening| opening.iter().zip(bytes).all(|(a, b)| a == b))
}

/// The length of the message that starts here, once its headers are whole.
pub fn length(bytes: &[u8]) -> Option<usize> {
    let (headers, body) = Headers::split(bytes);
    (bytes.len() - body?.len()).checked_add(headers.content_length().unwrap_or(0))
}

impl<'a> Start<'a> {
    /// With what follows the line.
    pub fn read(bytes: &'a [u8]) -> Option<(Self, &'a [u8])> {
        let bytes = bytes.trim_ascii_start();
        let (line, rest) = bytes.split_at(memchr::memchr(b'\n', bytes)? + 1);
        let mut words = text(line).splitn(3, [' ']);
        let start = match (words.next()?, words.next()?) {
            ("SIP/2.0", status) => Self::Response {
                status: status.parse().ok()?,
                reason: words.next().unwrap_or_default(),
            },
            (method, uri) if starts(bytes) => Self::Request { method, uri },
            _ => return None,
        };
        Some((start, rest))
    }
}

impl<'a> Sip<'a> {
    pub fn read(bytes: &'a [u8]) -> Option<Self> {
        Start::read(bytes).map(|(start, rest)| Self::after(start, rest))
    }

    pub fn after(start: Start<'a>, rest: &'a [u8]) -> Self {
        let (headers, body) = Headers::split(rest);
        let whole = body.and_then(|body| {
            headers.content_length().map_or(Some(body), |length| body.get(..length))
        });
        Self { start, headers, body: whole.or(body).unwrap_or_default(), is_whole: whole.is_some() }
    }
}
