//! The parts of a SIP body.

use std::borrow::Cow;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;

use super::Sip;
use super::headers::Headers;
use crate::protocol::compression;

const MAX_NESTING: usize = 3;

impl<'a> Sip<'a> {
    /// The first part of a media type, such as "application/isup".
    pub fn part(&self, wanted: &str) -> Option<Cow<'a, [u8]>> {
        find(&self.headers, self.body, (wanted, None), MAX_NESTING)
    }

    pub fn part_named(&self, wanted: &str, id: &str) -> Option<Cow<'a, [u8]>> {
        find(&self.headers, self.body, (wanted, Some(id)), MAX_NESTING)
    }

    /// Whether the body may have a part with this in its type. Few have, and this tells so sooner
    /// than taking them apart.
    pub(super) fn may_have_part(&self, mark: &[u8]) -> bool {
        self.mentions(mark) || is_compressed(&self.headers)
    }

    /// In the body or its type, in any case. `mark` starts with a character that has none.
    pub(super) fn mentions(&self, mark: &[u8]) -> bool {
        let is_in = |bytes: &[u8]| {
            let mut starts = memchr::memchr_iter(mark[0], bytes).map(|at| &bytes[at..]);
            starts.any(|it| it.get(..mark.len()).is_some_and(|it| it.eq_ignore_ascii_case(mark)))
        };
        self.headers
            .get("Content-Type")
            .is_some_and(|kind| is_in(kind.as_bytes()) || is_in(self.body))
    }
}

fn find<'a>(
    headers: &Headers<'a>,
    body: &'a [u8],
    (wanted, id): (&str, Option<&str>),
    nesting: usize,
) -> Option<Cow<'a, [u8]>> {
    let kind = headers.get("Content-Type")?.split([';']).next()?.trim_ascii();
    let is_named =
        |id| headers.get("Content-ID").is_some_and(|it| it.trim_matches(['<', '>']) == id);
    if kind.eq_ignore_ascii_case(wanted) && id.is_none_or(is_named) {
        return decoded(headers, body);
    }
    let boundary = headers.parameter("Content-Type", "boundary").filter(|_| nesting > 0)?;
    if is_compressed(headers) {
        let body = decoded(headers, body)?;
        return Some(among_parts(&body, boundary, (wanted, id), nesting)?.into_owned().into());
    }
    among_parts(body, boundary, (wanted, id), nesting)
}

fn among_parts<'a>(
    body: &'a [u8],
    boundary: &str,
    wanted: (&str, Option<&str>),
    nesting: usize,
) -> Option<Cow<'a, [u8]>> {
    let delimiter = ["--", boundary].concat();
    let dashes = memchr::memchr_iter(b'-', body);
    let mut marks =
        dashes.filter(|at| body[*at..].starts_with(delimiter.as_bytes())).chain([body.len()]);
    let mut start = marks.next()?;
    marks.find_map(|end| {
        let part = body.get(std::mem::replace(&mut start, end) + delimiter.len()..end)?;
        let (headers, content) = Headers::split(&part[memchr::memchr(b'\n', part)? + 1..]);
        // The line break before a delimiter belongs to the delimiter.
        let content =
            content.map(|it| it.strip_suffix(b"\r\n").or(it.strip_suffix(b"\n")).unwrap_or(it))?;
        find(&headers, content, wanted, nesting - 1)
    })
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
