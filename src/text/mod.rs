//! Text: decoding it, making it safe to show, keeping secrets out of it, and translating it.

pub mod any_case;
mod duration;
mod encoding;
mod names;
mod place;
mod safe;
mod secret;
mod toml;
mod translate;

use jiff::Timestamp;
use jiff::tz::TimeZone;

pub use duration::duration;
pub use encoding::{NotText, decode, decode_as, read_file, read_up_to};
pub use names::{country_name, language_in_words};
pub use place::json_mistake;
pub use safe::{ascii, clean, excerpt};
pub use secret::{HIDDEN, Secret};
pub use toml::{Mistake, Source, near_miss, remedy_for_syntax, unknown};
pub use translate::{Language, fill, t, translate_message, translation};
pub(crate) use translate::{plural, tr};

/// The largest message or settings file that Pejl reads, in bytes.
pub const MAX_BYTES: usize = 1 << 20;

/// "2026-12-20 11:57:00 CET".
pub fn time_in_full(time: Timestamp, zone: &TimeZone) -> String {
    time.to_zoned_datetime(zone.clone()).strftime("%F %T %Z").to_string()
}

/// The same text with a capital first letter.
pub fn capitalised(text: &str) -> String {
    let mut chars = text.chars();
    chars.next().into_iter().flat_map(char::to_uppercase).chain(chars).collect()
}

/// The same text with a full stop, unless it ends a sentence already.
pub fn with_full_stop(text: &str) -> String {
    if text.ends_with(['.', '?', '!']) { text.into() } else { format!("{text}.") }
}
