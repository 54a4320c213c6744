//! Cuts plain text into numbers, signs and words, in each way that its commas allow.

use super::typography::split_digits;
use super::unreadable::Unreadable;
use super::vocabulary::{self, Number, Sign, Token, Unit};

/// What a comma between digits is taken for.
#[derive(Debug, Clone, Copy)]
enum Comma {
    Decimal,
    Break,
    /// A phone's keyboard puts a space after every comma.
    DecimalBeforeSpace,
}

/// Every way of cutting the text, of which there is at least one.
pub fn split(text: &str) -> Result<Vec<Vec<Token>>, Unreadable> {
    let (mut ways, mut why) = (Vec::new(), Unreadable::NoCoordinate);
    for s_is_seconds in [false, true] {
        for comma in [Comma::Decimal, Comma::Break, Comma::DecimalBeforeSpace] {
            match (Cutter { text, rest: text, tokens: Vec::new(), comma, s_is_seconds }).cut() {
                Ok(tokens) if ways.contains(&tokens) => {}
                Ok(tokens) => ways.push(tokens),
                Err(stray) => why = Unreadable::not_understood(stray),
            }
        }
    }
    if ways.is_empty() { Err(why) } else { Ok(ways) }
}

struct Cutter<'a> {
    text: &'a str,
    rest: &'a str,
    tokens: Vec<Token>,
    comma: Comma,
    /// The last letter of 33D52M10S is either seconds or south.
    s_is_seconds: bool,
}

impl<'a> Cutter<'a> {
    /// The tokens, or the first part of the text that is none.
    fn cut(mut self) -> Result<Vec<Token>, &'a str> {
        while !self.rest.is_empty() {
            if starts_with_digit(self.rest) {
                let number = self.number();
                self.tokens.push(Token::Number(number));
                continue;
            }
            let before = self.before();
            let (word, after) = split_word(self.rest);
            self.rest = after;
            let token = match word {
                " " | ":" | "=" => continue,
                "+" if starts_with_digit(after.trim_start()) => Token::Sign(Sign::Plus),
                "-" => dash(before, after),
                // An abbreviation's stop, or a sentence's.
                "." if before.ends_with(char::is_alphabetic) => continue,
                "." if !starts_with_digit(after) => Token::Break,
                _ => vocabulary::token(word).ok_or(word)?,
            };
            self.tokens.push(token);
        }
        Ok(self.tokens)
    }

    /// At sea the unit is written before the decimals: 42'.5 is 42.5′.
    fn number(&mut self) -> Number {
        let whole = self.digits();
        let early_unit = self.unit();
        let decimals = self.decimals(&whole);
        Number { whole, decimals, unit: early_unit.or_else(|| self.unit()) }
    }

    fn digits(&mut self) -> String {
        let digits;
        (digits, self.rest) = split_digits(self.rest);
        digits.into()
    }

    fn decimals(&mut self, whole: &str) -> String {
        let after_point = self.rest.trim_start().strip_prefix('.').map(str::trim_start);
        let after_comma = match self.comma {
            Comma::Decimal => self.rest.strip_prefix(','),
            Comma::Break => None,
            // After so many digits, a comma and a space end the northing.
            Comma::DecimalBeforeSpace if whole.len() > 5 => None,
            Comma::DecimalBeforeSpace => self.rest.strip_prefix(',').map(str::trim_start),
        };
        // The stop in "57 deg. 42 min." ends an abbreviation.
        let follows_word = self.before().ends_with(char::is_alphabetic);
        let are_decimals = |after: &&str| {
            starts_with_digit(after) && !(follows_word && self.rest.starts_with(". "))
        };
        let Some(after) = after_point.or(after_comma).filter(are_decimals) else {
            return String::new();
        };
        self.rest = after;
        self.digits()
    }

    fn unit(&mut self) -> Option<Unit> {
        let rest = self.rest.trim_start();
        let (word, after) = split_word(rest);
        let (unit, after) = self.unit_named(word).map(|unit| (unit, after)).or_else(|| {
            // A unit's letter may run into the hemisphere's, as in 59.3DN.
            let (first, letter) = word.split_at_checked(1)?;
            let is_letter = matches!(vocabulary::token(letter), Some(Token::Letter { .. }));
            Some((self.unit_named(first).filter(|_| is_letter)?, &rest[1..]))
        })?;
        self.rest = after;
        Some(unit)
    }

    fn unit_named(&self, word: &str) -> Option<Unit> {
        let previous = match self.tokens.last() {
            Some(Token::Number(number)) => number.unit,
            _ => None,
        };
        match (word, previous) {
            ("M", Some(Unit::Degrees)) => Some(Unit::Minutes),
            ("S", Some(Unit::Minutes)) if self.s_is_seconds && self.before().contains('M') => {
                Some(Unit::Seconds)
            }
            _ => vocabulary::unit(word),
        }
    }

    fn before(&self) -> &'a str {
        &self.text[..self.text.len() - self.rest.len()]
    }
}

fn dash(before: &str, after: &str) -> Token {
    let stands_apart = !before.ends_with(|c: char| c.is_alphanumeric() || "°'\"*-.".contains(c));
    if stands_apart && starts_with_digit(after) {
        Token::Sign(Sign::Minus)
    } else if starts_with_digit(after.trim_start()) {
        Token::Sign(Sign::Dash)
    } else {
        Token::Break
    }
}

/// A run of letters or else one character, and the rest.
fn split_word(text: &str) -> (&str, &str) {
    let letters = text.find(|c: char| !c.is_alphabetic()).unwrap_or(text.len());
    text.split_at(letters.max(text.chars().next().map_or(0, char::len_utf8)))
}

fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
}
