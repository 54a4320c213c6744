//! Takes away brackets and quotation marks. One without its pair is the sign of a cut-off paste.

use super::unreadable::Unreadable;

const PAIRS: [(char, char); 6] =
    [('(', ')'), ('[', ']'), ('{', '}'), ('<', '>'), ('"', '"'), ('\'', '\'')];

/// Plain text with a space for each bracket. The marks of minutes and seconds stay.
pub fn blanked(text: &str) -> Result<String, Unreadable> {
    let (mut kept, mut awaited) = (String::new(), Vec::new());
    for (at, c) in text.char_indices() {
        let closes = awaited.last() == Some(&c);
        if is_unit_mark(c, &text[..at], closes) || !is_bracket(c) {
            kept.push(c);
            continue;
        }
        if closes {
            awaited.pop();
        } else {
            awaited.push(closing(c).ok_or(Unreadable::Unpaired)?);
        }
        kept.push(' ');
    }
    if awaited.is_empty() { Ok(kept) } else { Err(Unreadable::Unpaired) }
}

/// The bracket that closes this one.
pub fn closing(opening: char) -> Option<char> {
    PAIRS.iter().find(|pair| pair.0 == opening).map(|pair| pair.1)
}

fn is_bracket(c: char) -> bool {
    PAIRS.iter().any(|&(opening, closing)| c == opening || c == closing)
}

/// A quote after a number marks its unit. One that could end a quotation does so only where the
/// number before has the next larger unit, as in `"57°42'26"N"`.
fn is_unit_mark(c: char, before: &str, could_close: bool) -> bool {
    let larger = match c {
        '\'' => '°',
        '"' => '\'',
        _ => return false,
    };
    let before = before.trim_end();
    let before_number = before.trim_end_matches(|c: char| c.is_ascii_digit() || ".,".contains(c));
    before.ends_with(|c: char| c.is_ascii_digit())
        && (!could_close || before_number.trim_end().ends_with(larger))
}
