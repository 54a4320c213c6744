//! Text from outside: decoding it, making it safe to show, and keeping secrets out of it.

mod encoding;
mod safe;
mod secret;
mod toml;

pub use encoding::{NotText, decode, decode_as, read_file, read_up_to};
pub use safe::{ascii, clean, excerpt};
pub use secret::{HIDDEN, Secret};
pub use toml::{Mistake, Source};

/// The largest message or settings file that Pejl reads, in bytes.
pub const MAX_BYTES: usize = 1 << 20;

/// "1 call", "2 calls".
pub fn count(n: usize, noun: &str) -> String {
    format!("{n} {noun}{}", if n == 1 { "" } else { "s" })
}

/// The same text with a capital first letter.
pub fn capitalised(text: &str) -> String {
    let mut chars = text.chars();
    chars.next().into_iter().flat_map(char::to_uppercase).chain(chars).collect()
}

/// The English name of a country, by its ISO 3166 code.
pub fn country_name(code: &str) -> Option<&'static str> {
    let mut names = include_str!("../../assets/countries.tsv").lines();
    names.find_map(|line| line.strip_prefix(code)?.strip_prefix('\t'))
}
