//! Judges the head of an answer to a range request, before any of its body is read.

use std::ops::Range;
use std::time::Duration;

use reqwest::header::{
    CONTENT_ENCODING, CONTENT_LENGTH, CONTENT_RANGE, ETAG, HeaderMap, HeaderName, HeaderValue,
    LAST_MODIFIED, RETRY_AFTER,
};
use reqwest::{Response, StatusCode};

use super::error::Error;
use super::extract::BadArchive;

/// What tells a file from one that has replaced it.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Version {
    pub length: u64,
    etag: Option<HeaderValue>,
    modified: Option<HeaderValue>,
}

impl Version {
    fn new(headers: &HeaderMap, length: u64) -> Self {
        let mut version = Self { length, etag: headers.get(ETAG).cloned(), modified: None };
        // Copies of one file can differ in their dates, so a date counts only for want of better.
        if version.strong_etag().is_none() {
            version.modified = headers.get(LAST_MODIFIED).cloned();
        }
        version
    }

    /// A weak one promises nothing about bytes, and `If-Match` never matches it (RFC 9110, 13.1.1).
    pub fn strong_etag(&self) -> Option<&HeaderValue> {
        self.etag.as_ref().filter(|etag| etag.as_bytes().starts_with(b"\""))
    }
}

/// Passes only the `asked` bytes of the `known` version. Until one is known, the file may end
/// before the range does.
pub fn check_range(
    response: &Response,
    asked: &Range<u64>,
    known: Option<&Version>,
) -> Result<Version, Error> {
    let headers = response.headers();
    let stated_length = text(headers, CONTENT_LENGTH).and_then(|it| it.parse::<u64>().ok());
    match (response.status().as_u16(), known) {
        (206, _) => {}
        (412 | 416, Some(_)) => return Err(Error::Changed),
        (416, None) => return Err(BadArchive::OtherFormat.into()),
        (200, _) => return Err(Error::IgnoresRanges),
        _ => return Err(refusal(response)),
    }
    if text(headers, CONTENT_ENCODING).is_some_and(|it| !it.eq_ignore_ascii_case("identity")) {
        return Err(Error::WrongRange("it has a Content-Encoding"));
    }
    let (sent, length) = text(headers, CONTENT_RANGE)
        .and_then(content_range)
        .ok_or(Error::WrongRange("its Content-Range is missing or unreadable"))?;
    let version = Version::new(headers, length);
    if known.is_some_and(|known| *known != version) {
        return Err(Error::Changed);
    }
    if sent != (asked.start..asked.end.min(length)) {
        return Err(Error::WrongRange("its Content-Range is another"));
    }
    if stated_length.is_some_and(|stated| stated != sent.end - sent.start) {
        return Err(Error::WrongRange("its Content-Length is another"));
    }
    Ok(version)
}

pub fn check_whole(response: &Response) -> Result<(), Error> {
    if response.status() == StatusCode::OK { Ok(()) } else { Err(refusal(response)) }
}

fn refusal(response: &Response) -> Error {
    let seconds = text(response.headers(), RETRY_AFTER).and_then(|it| it.parse().ok());
    Error::Status { status: response.status(), retry_after: seconds.map(Duration::from_secs) }
}

fn text(headers: &HeaderMap, name: HeaderName) -> Option<&str> {
    headers.get(name)?.to_str().ok()
}

/// "bytes 0-99/1234" is the first 100 bytes of 1,234.
fn content_range(text: &str) -> Option<(Range<u64>, u64)> {
    let (unit, rest) = text.split_once(' ')?;
    let (range, length) = rest.split_once('/')?;
    let (first, last) = range.split_once('-')?;
    let [first, last, length] = [first, last, length].map(|it| it.trim().parse::<u64>().ok());
    let (range, length) = (first?..last?.checked_add(1)?, length?);
    (unit.eq_ignore_ascii_case("bytes") && !range.is_empty()).then_some((range, length))
}
