//! What a download has to tell while it runs.

use std::ops::RangeInclusive;
use std::time::Duration;

use super::error::Error;

pub enum Progress<'a> {
    /// The list of builds is about to be read, at this URL.
    Listing(&'a str),
    /// The archive's URL, without its secrets.
    Source(&'a str),
    /// Told before any tile is asked for.
    Size(Size),
    /// An earlier download cannot be carried on: the archive or the area is another.
    StartsAgain,
    /// This many bytes need not be fetched again.
    Resumes(u64),
    /// Bytes of the tiles.
    Fetched {
        done: u64,
        of: u64,
    },
    Retries {
        why: &'a Error,
        after: Duration,
    },
}

#[derive(Debug, Clone)]
pub struct Size {
    pub tiles: u64,
    pub zooms: RangeInclusive<u8>,
    /// The deepest that the source has.
    pub source_zoom: u8,
    pub file_bytes: u64,
    pub bytes_to_fetch: u64,
    pub requests: usize,
}
