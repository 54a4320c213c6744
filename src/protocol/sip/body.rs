//! The parts of a SIP body.

use std::borrow::Cow;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;

use super::Sip;
use super::headers::Headers;
use crate::protocol::compression;

const MAX_NESTING: usize = 3;
const MAX_PARTS: usize = 16;

pub struct Part<'a> {
    pub id: Option<String>,
    pub content: Cow<'a, [u8]>,
}

/// Says by its media type, such as "application/isup", whether a part is wanted.
type Wanted<'a> = &'a dyn Fn(&str) -> bool;

impl<'a> Sip<'a> {
    pub fn part(&self, kind: &str) -> Option<Cow<'a, [u8]>> {
        self.parts(&|it| it.eq_ignore_ascii_case(kind)).into_iter().next().map(|it| it.content)
    }

    pub fn parts(&self, wanted: Wanted) -> Vec<Part<'a>> {
        let mut found = Vec::new();
        collect(&self.headers, self.body, wanted, MAX_NESTING, &mut found);
        found
    }

    /// Whether it is packed in a way that cannot be undone, or is cut off.
    pub(super) fn is_sealed(&self) -> bool {
        is_compressed(&self.headers)
            && compression::inflate(self.body).is_none()
            && !self.body.is_ascii()
    }

    /// Whether the body may have a part with this in its type. Few have, and this tells so sooner
    /// than taking them apart.
    pub(super) fn may_have_part(&self, mark: &[u8]) -> bool {
        self.mentions(mark) || is_compressed(&self.headers)
    }

    /// In the body or its type, in any case. `mark` starts with a character that has none.
    fn mentions(&self, mark: &[u8]) -> bool {
        let is_in = |bytes: &[u8]| {
            let mut starts = memchr::memchr_iter(mark[0], bytes).map(|at| &bytes[at..]);
            starts.any(|it| it.get(..mark.len()).is_some_and(|it| it.eq_ignore_ascii_case(mark)))
        };
        self.headers
            .get("Content-Type")
            .is_some_and(|kind| is_in(kind.as_bytes()) || is_in(self.body))
    }
}

fn collect<'a>(
    headers: &Headers<'a>,
    body: &'a [u8],
    wanted: Wanted,
    nesting: usize,
    found: &mut Vec<Part<'a>>,
) {
    let Some(kind) = headers.get("Content-Type").and_then(|it| it.split([';']).next()) else {
        return;
    };
    if wanted(kind.trim_ascii()) {
        let id = headers.get("Content-ID").map(|id| id.trim_matches(['<', '>']).into());
        return found.extend(decoded(headers, body).map(|content| Part { id, content }));
    }
    let boundary = headers.parameter("Content-Type", "boundary").filter(|_| nesting > 0);
    match boundary.and_then(|boundary| Some((boundary, decoded(headers, body)?))) {
        Some((boundary, Cow::Borrowed(body))) => {
            collect_among(body, boundary, wanted, nesting, found)
        }
        Some((boundary, Cow::Owned(body))) => {
            let mut parts = Vec::new();
            collect_among(&body, boundary, wanted, nesting, &mut parts);
            let owned = |Part { id, content }| Part { id, content: content.into_owned().into() };
            found.extend(parts.into_iter().map(owned));
        }
        None => {}
    }
}

fn collect_among<'a>(
    body: &'a [u8],
    boundary: &str,
    wanted: Wanted,
    nesting: usize,
    found: &mut Vec<Part<'a>>,
) {
    let is_delimiter = |at: &usize| {
        body[*at..].strip_prefix(b"--").is_some_and(|it| it.starts_with(boundary.as_bytes()))
    };
    let mut marks = memchr::memchr_iter(b'-', body).filter(is_delimiter).chain([body.len()]);
    let mut start = marks.next().unwrap_or_default();
    let parts = marks.filter_map(|end| {
        let part = body.get(std::mem::replace(&mut start, end) + 2 + boundary.len()..end)?;
        let (headers, content) = Headers::split(&part[memchr::memchr(b'\n', part)? + 1..]);
        // The line break before a delimiter belongs to the delimiter.
        let content =
            content.map(|it| it.strip_suffix(b"\r\n").or(it.strip_suffix(b"\n")).unwrap_or(it))?;
        Some((headers, content))
    });
    parts
        .take(MAX_PARTS)
        .for_each(|(headers, content)| collect(&headers, content, wanted, nesting - 1, found));
}

fn is_compressed(headers: &Headers) -> bool {
    headers.get("Content-Encoding").is_some_and(|name| !name.eq_ignore_ascii_case("identity"))
}

fn decoded<'a>(headers: &Headers, content: &'a [u8]) -> Option<Cow<'a, [u8]>> {
    let mut content = Cow::from(content);
    if headers.get("Content-Transfer-Encoding").is_some_and(|it| it.eq_ignore_ascii_case("base64"))
    {
        let letters = content.iter().copied().filter(|byte| !byte.is_ascii_whitespace());
        content = BASE64_STANDARD.decode(Vec::from_iter(letters)).ok()?.into();
    }
    // A proxy may unpack a body for its mirror, and leave the header.
    let unpacked = is_compressed(headers).then(|| compression::inflate(&content)).flatten();
    Some(unpacked.map_or(content, Cow::Owned))
}
