//! Makes text safe for a terminal (safety rule 12), and spells it in ASCII where that is needed.

use unicode_normalization::UnicodeNormalization;

/// One line of text in which nothing can move the cursor, recolour or reorder what is shown. An O
/// with its dots apart, as a Mac saves it, becomes the Ö that fits in one cell.
pub fn clean(text: &str) -> String {
    let safe = text.chars().map(|c| match c {
        '\t' | '\n' | '\r' | '\u{2028}' | '\u{2029}' => ' ',
        '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' => '\u{fffd}',
        '\u{2066}'..='\u{2069}' => '\u{fffd}',
        c if c.is_control() => '\u{fffd}',
        c => c,
    });
    // No character before the combining marks can be joined to another.
    if text.chars().all(|c| c < '\u{300}') { safe.collect() } else { safe.nfc().collect() }
}

/// [`clean`] text with single spaces, cut to `limit` characters with a mark where it was cut.
pub fn excerpt(text: &str, limit: usize) -> String {
    // Nearly every name on a map is one already.
    let is_plain = |word: &str| {
        !word.is_empty() && word.chars().all(|c| c.is_ascii_graphic() || ('¡'..='ɏ').contains(&c))
    };
    if text.len() <= limit && text.split(' ').all(is_plain) {
        return text.into();
    }
    let line = clean(&text.split_whitespace().collect::<Vec<_>>().join(" "));
    match line.char_indices().nth(limit) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line,
    }
}

/// The text in 7-bit ASCII. Unit marks survive (safety rule 8): `59°24.6′` is `59d24.6'`.
pub fn ascii(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        match c {
            c if c.is_ascii() => out.push(c),
            // A coordinate goes on after its degrees, and keeps its width. A bearing does not.
            '°' if chars.peek().is_some_and(char::is_ascii_alphanumeric) => out.push('d'),
            '°' => out.push_str(" deg"),
            '″' => out.push('"'),
            '±' => out.push_str("+/-"),
            '·' | '░' => out.push('.'),
            '─' | '–' => out.push('-'),
            '│' => out.push('|'),
            '█' | '≈' => out.push('='),
            '▶' | '→' => out.push('>'),
            '←' => out.push('<'),
            '↑' => out.push('^'),
            '↓' => out.push('v'),
            '\u{fffd}' => out.push('?'),
            c => out.push_str(deunicode::deunicode_char(c).unwrap_or("?")),
        }
    }
    out
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rule_12_escapes_and_direction_marks_are_defused() {
        assert_eq!(clean("a\x1b[2Jb\u{9b}c\u{202e}d\ne"), "a�[2Jb�c�d e");
    }

    #[test]
    fn a_decomposed_letter_counts_as_one() {
        assert_eq!(excerpt("O\u{308}stra A\u{30a}re", 9), "Östra Åre");
    }

    #[test]
    fn an_excerpt_shows_that_it_was_cut() {
        assert_eq!(excerpt("  Växjö \n centrum", 7), "Växjö c…");
        assert_eq!(excerpt("Växjö", 5), "Växjö");
    }

    #[test]
    fn a_bearing_can_be_read_in_ascii() {
        assert_eq!(ascii("bearing 25° to 95°, at 59.4°N"), "bearing 25 deg to 95 deg, at 59.4dN");
    }

    #[test]
    fn rule_8_unit_marks_survive_in_ascii() {
        assert_eq!(ascii("59°24′09.0″N ±1 km Växjö"), "59d24'09.0\"N +/-1 km Vaxjo");
    }
}
