//! The A-number: reading it as people and switches write it, comparing it and showing it.

use std::fmt;

use phonenumber::metadata::DATABASE;
use phonenumber::{Mode, PhoneNumber};
use serde::{Deserialize, Serialize};

/// None, the usual one, and those of North America, of Russia and its neighbours, and of Hungary.
const TRUNK_PREFIXES: [&str; 5] = ["", "0", "1", "8", "06"];

/// An E.164 number: international digits, without a plus.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct ANumber(String);

/// The site's country calling code, put before national numbers.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct CountryCode(u16);

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum BadNumber {
    #[error("a phone number is digits, such as 070-174 06 05 or +46701740605")]
    NotDigits,
    #[error("a phone number has 7 to 15 digits with its country code")]
    Length,
    #[error("start with 0 for a national number, or with + and the country code")]
    NoPrefix,
    #[error("it is a SIM's IMSI, and no phone number")]
    Imsi,
}

impl ANumber {
    pub fn international(digits: &str) -> Result<Self, BadNumber> {
        if !digits.bytes().all(|b| b.is_ascii_digit()) {
            Err(BadNumber::NotDigits)
        } else if !(7..=15).contains(&digits.len()) {
            Err(BadNumber::Length)
        } else if digits.starts_with('0') {
            Err(BadNumber::NoPrefix)
        } else {
            Ok(Self(digits.into()))
        }
    }

    /// A national number, with or without its trunk zero.
    pub fn national(digits: &str, home: CountryCode) -> Result<Self, BadNumber> {
        // In Italy the zero is part of the number.
        let significant = digits.strip_prefix('0').filter(|_| home.0 != 39).unwrap_or(digits);
        Self::international(&format!("{}{significant}", home.0))
    }

    /// A number as people write it: `070-174 06 05`, `+46 (0)70…`, `0046…` or `46701740605`.
    pub fn typed(text: &str, home: CountryCode) -> Result<Self, BadNumber> {
        let text = text.trim();
        let uri =
            ["tel:", "sip:", "sips:"].into_iter().find_map(|scheme| text.strip_prefix(scheme));
        let text = uri.and_then(|uri| uri.split(['@', ';']).next()).unwrap_or(text);
        let plus = text.strip_prefix('+');
        let digits = digits_as_typed(plus.unwrap_or(text)).ok_or(BadNumber::NotDigits)?;
        let own = home.0.to_string();
        let international = match (plus, digits.strip_prefix("00")) {
            (Some(_), _) => &digits,
            (None, Some(rest)) => rest,
            (None, None) if digits.starts_with('0') => return Self::national(&digits, home),
            (None, None) if looks_like_imsi(&digits) => return Err(BadNumber::Imsi),
            (None, None) => {
                // 701740605 is a national number without its zero, not one in Russia.
                let number = Self::international(&digits)?;
                let sure = digits.starts_with(&own) || digits.len() > 10 || number.is_valid();
                if sure { &digits } else { return Err(BadNumber::NoPrefix) }
            }
        };
        match international.strip_prefix(&own) {
            Some(national) => Self::national(national, home),
            None if text.contains("(0)") => Self::typed(&text.replacen("(0)", "", 1), home),
            None => Self::international(international),
        }
    }

    pub fn digits(&self) -> &str {
        &self.0
    }

    /// Whether `written` is this number, or `None` if it is not a phone number at all.
    pub fn is_written(&self, written: &str, home: CountryCode) -> Option<bool> {
        let is_self = |reading: Result<Self, BadNumber>| reading.as_ref() == Ok(self);
        if written == self.0 || is_self(Self::national(written, home)) || self.is_national(written)
        {
            return Some(true);
        }
        match Self::typed(written, home) {
            Ok(number) => Some(number == *self),
            Err(BadNumber::NoPrefix) => Some(false),
            Err(BadNumber::NotDigits | BadNumber::Length | BadNumber::Imsi) => None,
        }
    }

    /// Whether these digits are this number as it is dialled within its own country, which is how a
    /// roamer's handset may give it.
    pub fn is_national(&self, digits: &str) -> bool {
        let significant = TRUNK_PREFIXES.iter().filter_map(|prefix| digits.strip_prefix(prefix));
        let mut codes =
            significant.filter_map(|it| self.0.strip_suffix(it)).filter(|it| it.len() <= 3);
        codes.any(|code| self.parsed().is_some_and(|it| it.code().value().to_string() == code))
    }

    /// "+46 70 174 06 05".
    pub fn grouped(&self) -> String {
        let grouped = self.parsed().map(|n| n.format().mode(Mode::International).to_string());
        // The library drops what it takes for a trunk prefix; no digit may change on screen.
        grouped
            .filter(|text| text.chars().filter(char::is_ascii_digit).eq(self.0.chars()))
            .unwrap_or_else(|| format!("+{}", self.0))
    }

    pub fn is_foreign(&self, home: CountryCode) -> bool {
        !self.0.starts_with(&home.0.to_string())
    }

    /// The country that issued the number, which need not be where the phone is.
    pub fn country(&self) -> Option<&'static str> {
        let number = self.parsed()?;
        let main = || {
            let sharing = DATABASE.by_code(&number.code().value())?;
            let main = sharing.iter().find(|region| region.is_main_country_for_code());
            main.or(sharing.first()).copied()
        };
        crate::text::country_name(number.metadata(&DATABASE).or_else(main)?.id())
    }

    /// Loads the numbering plans, which would otherwise hold up the first call's frame.
    pub fn warm_up(home: CountryCode) {
        Self(format!("{}701740605", home.0)).grouped();
    }

    /// Whether its country's numbering plan has such a number.
    pub fn is_valid(&self) -> bool {
        self.parsed().is_some_and(|number| number.is_valid())
    }

    fn parsed(&self) -> Option<PhoneNumber> {
        phonenumber::parse(None, format!("+{}", self.0)).ok()
    }
}

/// Whether 14 or 15 bare digits open with a mobile country code, and are no country's phone number.
pub fn looks_like_imsi(digits: &str) -> bool {
    /// Under these, European countries may give vehicles numbers that are as long.
    const VEHICLES: [u16; 11] = [319, 327, 337, 345, 352, 358, 447, 453, 467, 475, 491];
    let is_long = matches!(digits.len(), 14 | 15) && digits.bytes().all(|b| b.is_ascii_digit());
    match is_long.then(|| digits[..3].parse()) {
        Some(Ok(code @ (200..800 | 901))) if !VEHICLES.contains(&code) => {
            ANumber::international(digits).is_ok_and(|number| !number.is_valid())
        }
        _ => false,
    }
}

/// The digits of a text that holds nothing else but the marks people group digits with.
pub(super) fn digits_as_typed(text: &str) -> Option<String> {
    let is_mark = |c: &char| c.is_whitespace() || "-‐‑–—./()\u{202a}\u{202c}\u{202d}".contains(*c);
    let digits: String = text.chars().filter(|c| c.is_ascii_digit() || !is_mark(c)).collect();
    (!digits.is_empty() && digits.bytes().all(|b| b.is_ascii_digit())).then_some(digits)
}

impl Default for CountryCode {
    fn default() -> Self {
        Self(46)
    }
}

impl TryFrom<String> for CountryCode {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let code = text.trim().parse().ok().filter(|code| (1..=999).contains(code));
        code.map(Self).ok_or("a country code is 1 to 3 digits, such as \"46\"")
    }
}

impl From<CountryCode> for String {
    fn from(code: CountryCode) -> Self {
        code.to_string()
    }
}

impl fmt::Display for CountryCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn typed(text: &str) -> Result<ANumber, BadNumber> {
        ANumber::typed(text, CountryCode::default())
    }

    #[test]
    fn a_number_is_read_however_people_type_it() {
        for text in [
            "070-174 06 05",
            "+46701740605",
            "0046 70 174 06 05",
            "+46 (0)70–174\u{a0}06 05",
            " 46701740605 ",
            "tel:+46-70-174-06-05",
            "sip:+46701740605@gw2.example;user=phone",
        ] {
            assert_eq!(typed(text).unwrap().digits(), "46701740605", "{text}");
        }
        assert_eq!(typed("+44 (0)7700 900123").unwrap().digits(), "447700900123");
    }

    #[test]
    fn a_doubtful_number_is_refused_rather_than_guessed() {
        assert_eq!(typed("701740605"), Err(BadNumber::NoPrefix));
        assert_eq!(typed("070-174 O6 05"), Err(BadNumber::NotDigits));
        assert_eq!(typed("240010000000605"), Err(BadNumber::Imsi));
        assert_eq!(typed("467190000000605").unwrap().digits(), "467190000000605");
        assert_eq!(typed("112"), Err(BadNumber::Length));
        assert_eq!(typed("+4670174060512345"), Err(BadNumber::Length));
    }

    #[test]
    fn rule_4_numbers_are_compared_normalised() {
        let ours = typed("0701740605").unwrap();
        let compare = |written| ours.is_written(written, CountryCode::default());
        for same in ["46701740605", "+46 70 174 06 05", "0701740605", "701740605"] {
            assert_eq!(compare(same), Some(true), "{same}");
        }
        for other in ["46701740699", "701740699", "447700900123"] {
            assert_eq!(compare(other), Some(false), "{other}");
        }
        assert_eq!(compare("MSISDN OF TARGET"), None);
        let roamer = typed("+447700900123").unwrap();
        let forms = ["07700900123", "7700900123", "700900123", "07700900124"];
        assert_eq!(forms.map(|it| roamer.is_national(it)), [true, true, false, false]);
    }

    #[test]
    fn a_number_is_grouped_and_its_country_named() {
        let (swede, roamer) = (typed("0701740605").unwrap(), typed("+447700900123").unwrap());
        assert_eq!(
            (swede.grouped().as_str(), swede.country()),
            ("+46 70 174 06 05", Some("Sweden"))
        );
        assert_eq!(roamer.grouped(), "+44 7700 900123");
        assert_eq!(roamer.country(), Some("United Kingdom"));
        assert!(roamer.is_foreign(CountryCode::default()));
        assert!(!swede.is_foreign(CountryCode::default()));
    }
}
