//! Brings the many dashes, primes and spaces of pasted text down to one of each.

/// Each plain character, and those that stand for it.
const VARIANTS: [(char, &str); 5] =
    [('-', "‐‑‒–—―−﹣－"), ('°', "º˚⁰ᵒ∘"), ('\'', "′’‘´`ʹʼ‚"), ('"', "″”“„ʺ˝«»"), (',', "，")];

/// The direction marks and joiners that apps wrap copied figures in. Those that turn text right to
/// left are not here, and are refused: they show digits in another order than they are read.
const INVISIBLE: &str =
    "\u{200b}\u{200c}\u{200d}\u{200e}\u{202a}\u{202c}\u{202d}\u{2060}\u{2066}\u{2069}\u{feff}";

pub fn visible(typed: &str) -> String {
    typed.replace(|c| INVISIBLE.contains(c), "").trim().into()
}

/// In upper case, with plain marks.
pub fn plain(typed: &str) -> String {
    let plain = |c: char| match VARIANTS.iter().find(|(_, variants)| variants.contains(c)) {
        Some((plain, _)) => *plain,
        None if c.is_whitespace() => ' ',
        None => c,
    };
    typed.chars().map(plain).collect::<String>().to_uppercase().replace("''", "\"")
}

/// The digits at the start of the text, and the rest.
pub fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

/// Digits, with or without a point and further digits.
pub fn is_decimal(text: &str) -> bool {
    text.splitn(2, '.').all(|part| !part.is_empty() && split_digits(part).1.is_empty())
}
