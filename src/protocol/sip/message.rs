//! A SIP message, borrowed from its bytes. The body may be binary, so nothing is decoded early.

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

/// Whole lines only: a line that is cut off may hold half a number.
#[derive(Debug, Clone, Copy)]
pub struct Headers<'a>(&'a [u8]);

/// Whether a SIP message begins here. HTTP and RTSP share some of its methods, but not its URIs.
pub fn starts(bytes: &[u8]) -> bool {
    let has_scheme = |uri: &[u8]| {
        [b"sip:", b"sips", b"tel:", b"urn:"]
            .iter()
            .any(|it| uri.first_chunk::<4>().is_some_and(|start| start.eq_ignore_ascii_case(*it)))
    };
    let is_request = |method: &&str| {
        bytes
            .strip_prefix(method.as_bytes())
            .and_then(|rest| rest.strip_prefix(b" "))
            .is_some_and(has_scheme)
    };
    bytes.starts_with(RESPONSE) || METHODS.iter().any(is_request)
}

/// The length of the message that starts here, once its headers are whole.
pub fn length(bytes: &[u8]) -> Option<usize> {
    let (headers, body) = Headers::split(bytes);
    (bytes.len() - body?.len()).checked_add(headers.content_length().unwrap_or(0))
}

impl<'a> Sip<'a> {
    pub fn read(bytes: &'a [u8]) -> Option<Self> {
        let bytes = bytes.trim_ascii_start();
        let (line, rest) = bytes.split_at(memchr::memchr(b'\n', bytes)? + 1);
        let mut words = text(line).splitn(3, ' ');
        let start = match (words.next()?, words.next()?) {
            ("SIP/2.0", status) => Start::Response {
                status: status.parse().ok()?,
                reason: words.next().unwrap_or_default(),
            },
            (method, uri) if starts(bytes) => Start::Request { method, uri },
            _ => return None,
        };
        let (headers, body) = Headers::split(rest);
        let whole = body.and_then(|body| {
            headers.content_length().map_or(Some(body), |length| body.get(..length))
        });
        Some(Self {
            start,
            headers,
            body: whole.or(body).unwrap_or_default(),
            is_whole: whole.is_some(),
        })
    }
}

impl<'a> Headers<'a> {
    /// The headers, and what follows the blank line if there is one.
    pub fn split(bytes: &'a [u8]) -> (Self, Option<&'a [u8]>) {
        let mut start = 0;
        for end in memchr::memchr_iter(b'\n', bytes) {
            if matches!(&bytes[start..end], b"" | b"\r") {
                return (Self(&bytes[..start]), Some(&bytes[end + 1..]));
            }
            start = end + 1;
        }
        (Self(&bytes[..start]), None)
    }

    /// Each name and value. A line that starts with a space goes on from the one before.
    pub fn iter(self) -> impl Iterator<Item = (&'a [u8], &'a [u8])> {
        let (bytes, mut start) = (self.0, 0);
        let ends = memchr::memchr_iter(b'\n', bytes)
            .filter(move |end| !matches!(bytes.get(end + 1), Some(b' ' | b'\t')));
        ends.filter_map(move |end| {
            let line = &bytes[std::mem::replace(&mut start, end + 1)..end];
            let (name, value) = line.split_at(line.iter().position(|byte| *byte == b':')?);
            Some((name.trim_ascii_end(), &value[1..]))
        })
    }

    pub fn all(self, name: &'static str) -> impl Iterator<Item = &'a str> {
        let compact: &[u8] = match name {
            "Call-ID" => b"i",
            "From" => b"f",
            "To" => b"t",
            "Content-Type" => b"c",
            "Content-Length" => b"l",
            _ => name.as_bytes(),
        };
        let is_it = move |found: &[u8]| {
            found.eq_ignore_ascii_case(name.as_bytes()) || found.eq_ignore_ascii_case(compact)
        };
        self.iter().filter(move |(found, _)| is_it(found)).map(|(_, value)| text(value))
    }

    pub fn get(self, name: &'static str) -> Option<&'a str> {
        self.all(name).next()
    }

    /// A parameter of a header, such as the `tag` of `From`.
    pub fn parameter(self, name: &'static str, key: &str) -> Option<&'a str> {
        let after_uri = self.get(name)?.rsplit('>').next()?;
        let mut pairs = after_uri.split(';').skip(1).filter_map(|pair| pair.split_once('='));
        pairs
            .find(|(it, _)| it.trim().eq_ignore_ascii_case(key))
            .map(|(_, value)| value.trim().trim_matches('"'))
    }

    fn content_length(self) -> Option<usize> {
        self.get("Content-Length")?.parse().ok()
    }
}

/// A display name may be in any encoding. What matters comes after it, and is ASCII.
fn text(bytes: &[u8]) -> &str {
    str::from_utf8(bytes)
        .unwrap_or_else(|_| bytes.utf8_chunks().last().map_or("", |chunk| chunk.valid()))
        .trim_ascii()
}
