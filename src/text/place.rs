//! Where in a text a mistake is.

/// The line and the column of a byte, from 1.
pub fn line_and_column(text: &str, offset: usize) -> (usize, usize) {
    let before = &text[..text.floor_char_boundary(offset)];
    let line = before.rsplit('\n').next().unwrap_or_default();
    (before.matches('\n').count() + 1, line.chars().count() + 1)
}

/// The last character before a byte that is not white space. A parser notices a comma too many or
/// too few only at what follows, which may be lines further on.
pub fn last_before(text: &str, offset: usize) -> usize {
    text[..text.floor_char_boundary(offset)].trim_end().len().saturating_sub(1)
}

/// What is wrong with some JSON, and its line and column.
pub fn json_mistake(text: &str, error: &serde_json::Error) -> (String, (usize, usize)) {
    let words = error.to_string();
    let words = words.rsplit_once(" at line ").map_or(words.as_str(), |(words, _)| words);
    let lines = text.split_inclusive('\n').take(error.line().saturating_sub(1));
    let offset = lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
    let (words, offset) = match words {
        "trailing comma" => ("there is a comma too many", last_before(text, offset)),
        _ if words.starts_with("expected `,`") => {
            ("a comma or a bracket is missing", last_before(text, offset))
        }
        _ => (words, offset),
    };
    (words.into(), line_and_column(text, offset))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mistake_in_json_is_placed_where_it_is_to_be_mended() {
        for (json, words, place) in [
            ("{\"ö\": 1,\n\n}", "there is a comma too many", (1, 8)),
            ("[\n [1],\n [2],\n]", "there is a comma too many", (3, 5)),
            ("[\n \"ö\"\n 2]", "a comma or a bracket is missing", (2, 4)),
            ("[1,\n x]", "expected value", (2, 2)),
            ("", "EOF while parsing a value", (1, 1)),
        ] {
            let error = serde_json::from_str::<serde_json::Value>(json).unwrap_err();
            assert_eq!(json_mistake(json, &error), (words.into(), place), "{json}");
        }
    }
}
