//! Cuts a typed coordinate into numbers and letters.

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Token {
    /// With a decimal point where it has decimals, and its unit: 0 for degrees to 2 for seconds.
    Number { digits: String, is_negative: bool, unit: Option<usize> },
    /// N, S, E, W, X or Y, however it was spelt.
    Axis(char),
    /// A comma, semicolon or slash between two coordinates.
    Break,
}

/// The ways of cutting upper-case text: a comma between digits is a decimal comma, or a break.
pub fn split(text: &str) -> Vec<Vec<Token>> {
    let text = text.replace("''", "\"").replace("′′", "\"");
    [true, false].into_iter().filter_map(|decimal_comma| cut(&text, decimal_comma)).collect()
}

fn cut(text: &str, decimal_comma: bool) -> Option<Vec<Token>> {
    let (mut tokens, mut rest) = (Vec::new(), text.trim());
    let mut is_negative = false;
    while let Some(first) = rest.chars().next() {
        if first.is_ascii_digit() {
            let mut digits = take_digits(&mut rest).to_owned();
            let decimals = rest
                .strip_prefix(['.', ','])
                .filter(|after| after.starts_with(|c: char| c.is_ascii_digit()));
            if let Some(after) = decimals.filter(|_| rest.starts_with('.') || decimal_comma) {
                rest = after;
                digits = format!("{digits}.{}", take_digits(&mut rest));
            }
            tokens.push(Token::Number {
                digits,
                is_negative: std::mem::take(&mut is_negative),
                unit: None,
            });
            continue;
        }
        // In ASCII, Pejl itself writes 59.3°N as 59.3dN.
        let is_word =
            first.is_alphabetic() && first != 'º' && (first != 'D' || rest.starts_with("DEG"));
        let length = if is_word {
            rest.find(|c: char| !c.is_alphabetic()).unwrap_or(rest.len())
        } else {
            first.len_utf8()
        };
        let word;
        (word, rest) = rest.split_at(length);
        match (word, tokens.last_mut()) {
            (
                "°" | "º" | "˚" | "D" | "DEG" | "GRAD" | "GRADER",
                Some(Token::Number { unit, .. }),
            ) => *unit = Some(0),
            ("'" | "′" | "’" | "´" | "MIN" | "MINUTER", Some(Token::Number { unit, .. })) => {
                *unit = Some(1)
            }
            ("\"" | "″" | "”" | "SEK" | "SEC" | "SEKUNDER", Some(Token::Number { unit, .. })) => {
                *unit = Some(2)
            }
            ("N" | "NORD" | "NORR" | "NORTH" | "LAT", _) => tokens.push(Token::Axis('N')),
            ("S" | "SYD" | "SOUTH", _) => tokens.push(Token::Axis('S')),
            ("E" | "O" | "Ö" | "OST" | "ÖST" | "EAST" | "LON" | "LONG" | "LNG", _) => {
                tokens.push(Token::Axis('E'))
            }
            ("W" | "V" | "VÄST" | "WEST", _) => tokens.push(Token::Axis('W')),
            ("X" | "Y", _) => tokens.push(Token::Axis(first)),
            ("," | ";" | "/", _) => tokens.push(Token::Break),
            ("-" | "−", _) => is_negative = true,
            ("M" | "GEO" | ":" | "=" | "+" | ".", _) => {}
            _ if first.is_whitespace() => {}
            _ => return None,
        }
    }
    Some(tokens)
}

fn take_digits<'a>(rest: &mut &'a str) -> &'a str {
    let digits;
    (digits, *rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
    digits
}

/// One coordinate of the two: its letter, and its numbers.
#[derive(Debug, Clone, Copy)]
pub struct Half<'a> {
    pub axis: Option<char>,
    pub numbers: &'a [Token],
}

/// Every way of parting the tokens into two coordinates. Letters and breaks leave only one.
pub fn halves(tokens: &[Token]) -> Vec<[Half<'_>; 2]> {
    fn half(tokens: &[Token]) -> Option<Half<'_>> {
        let (axis, numbers) = match tokens {
            [Token::Break, rest @ ..] | [rest @ .., Token::Break] => return half(rest),
            [Token::Axis(axis), rest @ ..] | [rest @ .., Token::Axis(axis)] => (Some(*axis), rest),
            _ => (None, tokens),
        };
        let is_numbers = !numbers.is_empty()
            && numbers.iter().all(|token| matches!(token, Token::Number { .. }));
        is_numbers.then_some(Half { axis, numbers })
    }
    let parted =
        (1..tokens.len()).filter_map(|at| Some([half(&tokens[..at])?, half(&tokens[at..])?]));
    parted.filter(|[first, second]| first.axis.is_none() || first.axis != second.axis).collect()
}
