//! The parts of a SIP body.

use std::borrow::Cow;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;

use super::Sip;
use super::headers::Headers;

const MAX_NESTING: usize = 3;

impl<'a> Sip<'a> {
    /// The first part of a media type, such as "application/isup".
    pub fn part(&self, wanted: &str) -> Option<Cow<'a, [u8]>> {
        find(self.headers, self.body, (wanted, None), MAX_NESTING)
    }

    pub fn part_named(&self, wanted: &str, id: &str) -> Option<Cow<'a, [u8]>> {
        find(self.headers, self.body, (wanted, Some(id)), MAX_NESTING)
    }
}

fn find<'a>(
    headers: Headers<'a>,
    body: &'a [u8],
    (wanted, id): (&str, Option<&str>),
    nesting: usize,
) -> Option<Cow<'a, [u8]>> {
    let kind = headers.get("Content-Type")?.split([';']).next()?.trim_ascii();
    let is_named =
        |id| headers.get("Content-ID").is_some_and(|it| it.trim_matches(['<', '>']) == id);
    if kind.eq_ignore_ascii_case(wanted) && id.is_none_or(is_named) {
        if !headers
            .get("Content-Transfer-Encoding")
            .is_some_and(|it| it.eq_ignore_ascii_case("base64"))
        {
            return Some(body.into());
        }
        let letters: Vec<u8> =
            body.iter().copied().filter(|byte| !byte.is_ascii_whitespace()).collect();
        return BASE64_STANDARD.decode(letters).ok().map(Cow::Owned);
    }
    let delimiter =
        ["--", headers.parameter("Content-Type", "boundary").filter(|_| nesting > 0)?].concat();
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
        find(headers, content, (wanted, id), nesting - 1)
    })
}
