//! A length of time in words.

use jiff::SignedDuration;

use super::translate::tr;

/// "12 s", "2 min 5 s", "14 min", "3 h 10 min", "2 days".
pub fn duration(length: SignedDuration) -> String {
    match length.as_secs().max(0) {
        s @ ..60 => format!("{s} s"),
        s @ ..600 if s % 60 != 0 => format!("{} min {} s", s / 60, s % 60),
        s @ ..3_600 => format!("{} min", s / 60),
        s @ ..172_800 => format!("{} h {} min", s / 3_600, s / 60 % 60),
        s => tr!("{} days", s / 86_400),
    }
}
