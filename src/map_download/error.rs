//! Why a download failed. No message holds a URL's login or query (safety rule 12).

use std::io::{self, ErrorKind};
use std::time::Duration;

use reqwest::StatusCode;

use super::extract::{BadArchive, Bounds};

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("the archive cannot be used: {0}")]
    Archive(#[from] BadArchive),
    #[error("the archive has no tiles in this area; it covers the box {0}")]
    NoTiles(Bounds),
    #[error("the archive begins at zoom {0}; raise --max-zoom")]
    NoZooms(u8),
    #[error("the archive changed on the server during the download; run the command again")]
    Changed,
    #[error(
        "the server ignores range requests, and would send the whole file; \
         check the URL, or use another server"
    )]
    IgnoresRanges,
    #[error("the server did not send the range that was asked for ({0}); use another server")]
    WrongRange(&'static str),
    #[error("the server sent more than the range that was asked for; use another server")]
    Overlong,
    #[error("{} (HTTP {})", in_words(*.status), .status.as_u16())]
    Status { status: StatusCode, retry_after: Option<Duration> },
    #[error("the server cannot be reached: {0}")]
    Unreachable(String),
    #[error("the connection broke: {0}")]
    Broken(String),
    #[error("the server stopped answering")]
    Stalled,
    #[error("the server's redirects cannot be followed: {0}")]
    Redirect(String),
    #[error("no secure connection could be made ({0}); SSL_CERT_FILE can name a CA of your own")]
    Tls(String),
    #[error("no newest build was found: {0}; name an archive with --from URL")]
    NoBuild(String),
    #[error(
        "another `pejl map get` is writing the same file; wait for it, or give another --output"
    )]
    Busy,
    #[error("the disk is full; make room, or give another --output")]
    DiskFull,
    #[error("the map cannot be written: {0}; give another --output")]
    Disk(io::Error),
}

impl Error {
    /// Whether the same request may well work in a moment.
    pub(super) fn is_passing(&self) -> bool {
        match self {
            Self::Status { status, .. } => {
                status.is_server_error() || matches!(status.as_u16(), 408 | 429)
            }
            other => matches!(other, Self::Unreachable(_) | Self::Broken(_) | Self::Stalled),
        }
    }

    /// Whether what has been fetched can no longer be trusted.
    pub(super) fn spoils_the_download(&self) -> bool {
        matches!(self, Self::Changed | Self::Overlong)
    }
}

impl From<io::Error> for Error {
    fn from(why: io::Error) -> Self {
        match why.kind() {
            ErrorKind::StorageFull | ErrorKind::QuotaExceeded => Self::DiskFull,
            _ => Self::Disk(why),
        }
    }
}

fn in_words(status: StatusCode) -> &'static str {
    match status.as_u16() {
        401 => "the server wants a login, or does not accept the one in the URL",
        403 => "the server refuses access to this file",
        404 | 410 => "the server has no file at this URL",
        407 => "the proxy wants a login",
        429 => "the server has had too many requests",
        500.. => "the server has a fault, or is busy",
        _ => "the server did not send the file",
    }
}
