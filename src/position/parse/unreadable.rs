//! Why a typed coordinate is refused.

use crate::text;

/// The most of the typed text that a refusal repeats.
const QUOTED_CHARS: usize = 30;

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Unreadable {
    #[error(
        "this is no coordinate that Pejl can read; write it as 59,3293 18,0686, as N 59 19,76 O 18 04,12, \
         as 6580743 674572 or as 34V CL 33230 80391"
    )]
    NoCoordinate,
    #[error("\"{0}\" is not understood in a coordinate; correct it or take it away")]
    NotUnderstood(String),
    #[error("a bracket or a quotation mark lacks its pair, so a part may be missing")]
    Unpaired,
    #[error("this is half a coordinate; both north and east are needed")]
    Half,
    #[error("the two halves are not written alike, so a part may be missing")]
    Unalike,
    #[error(
        "a number is out of range: latitude goes to 90, longitude to 180, minutes and seconds to 59"
    )]
    OutOfRange,
    #[error("this is what a device gives when it has no position, and is no place")]
    Placeholder,
    #[error("\"{0}\" is a datum or a grid that Pejl does not know")]
    UnknownSystem(String),
    #[error("these figures give no place in {0}; check each digit")]
    NotIn(String),
    #[error(
        "a digit may be missing or extra: a Swedish northing has seven; if the figures are right, \
         add the grid's name, such as SWEREF 99 20 15, PL-1992 or OSGB"
    )]
    DigitCount,
    #[error("a square's letters need as many digits east as north, and at most five of each")]
    UnevenSquare,
    #[error("the NMEA sentence does not match its checksum, so it is damaged")]
    Checksum,
    #[error("the NMEA sentence does not say that the receiver has a fix")]
    NoFix,
    #[error(
        "a short plus code fits many places; ask for the full code, with eight characters before \
         the +, or for the coordinates"
    )]
    ShortPlusCode,
    #[error("a shortened link cannot be read offline; ask for the coordinates that it shows")]
    ShortenedLink,
    #[error("links to {0} are not read; ask for the coordinates that the page shows")]
    UnknownSite(String),
    #[error("this link holds no whole coordinate; ask for the coordinates that it shows")]
    LinkWithoutPlace,
}

impl Unreadable {
    pub(super) fn not_understood(part: &str) -> Self {
        Self::NotUnderstood(quoted(part))
    }
}

/// Typed text that is safe to show in a refusal (safety rule 12).
pub(super) fn quoted(part: &str) -> String {
    text::excerpt(part, QUOTED_CHARS)
}
