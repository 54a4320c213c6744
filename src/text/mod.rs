//! Text: decoding it, making it safe to show, keeping secrets out of it, and translating it.

mod duration;
mod encoding;
mod safe;
mod secret;
mod toml;
mod translate;

pub use duration::duration;
pub use encoding::{NotText, decode, decode_as, read_file, read_up_to};
pub use safe::{ascii, clean, excerpt};
pub use secret::{HIDDEN, Secret};
pub use toml::{Mistake, Source};
pub use translate::{Language, fill, t, translate_message, translation};
pub(crate) use translate::{plural, tr};

/// The largest message or settings file that Pejl reads, in bytes.
pub const MAX_BYTES: usize = 1 << 20;

/// The same text with a capital first letter.
pub fn capitalised(text: &str) -> String {
    let mut chars = text.chars();
    chars.next().into_iter().flat_map(char::to_uppercase).chain(chars).collect()
}

/// The name of a country, by its ISO 3166 code.
pub fn country_name(code: &str) -> Option<&'static str> {
    let mut names = include_str!("../../assets/countries.tsv").lines();
    let (english, swedish) =
        names.find_map(|line| line.strip_prefix(code)?.strip_prefix('\t')?.split_once('\t'))?;
    Some(if Language::current() == Language::Swedish { swedish } else { english })
}
