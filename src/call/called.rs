//! The called number: whether it is an emergency number, and which area it stands for.

use serde::{Deserialize, Serialize};

use super::CountryCode;

/// Digits as the switch sends them. A `*` at either end stands for any digits.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "String")]
pub struct Pattern(String);

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct CalledNumbers {
    /// While this is empty, every call counts.
    pub emergency: Vec<Pattern>,
    pub areas: Vec<(Pattern, String)>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    Yes,
    /// More digits may come, and make it an emergency number.
    NotYet,
    No,
}

impl TryFrom<String> for Pattern {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let pattern = Self(text.trim_start_matches('+').replace([' ', '-'], "").to_uppercase());
        let is_sound = !pattern.fixed().is_empty()
            && pattern.fixed().bytes().all(|b| b.is_ascii_alphanumeric());
        is_sound
            .then_some(pattern)
            .ok_or("give a called number such as \"112\", with a * at either end for any digits")
    }
}

impl Pattern {
    fn fixed(&self) -> &str {
        self.0.trim_matches('*')
    }

    fn matches(&self, called: &str) -> bool {
        match (self.0.starts_with('*'), self.0.ends_with('*')) {
            (false, false) => called == self.fixed(),
            (false, true) => called.starts_with(self.fixed()),
            (true, false) => called.ends_with(self.fixed()),
            (true, true) => called.contains(self.fixed()),
        }
    }
}

impl CalledNumbers {
    /// A call whose called number could not be read is never hidden (safety rule 6).
    pub fn wants(&self, called: Option<&str>, home: CountryCode) -> Wanted {
        let Some(called) = called.filter(|_| !self.emergency.is_empty()).map(str::to_uppercase)
        else {
            return Wanted::Yes;
        };
        // A proxy that makes every number international turns 112 into +46112.
        let national = called.trim_start_matches("00").strip_prefix(&home.to_string());
        let is_it = |pattern: &Pattern| {
            pattern.matches(&called) || national.is_some_and(|digits| pattern.matches(digits))
        };
        let mut patterns =
            self.emergency.iter().chain(self.areas.iter().map(|(pattern, _)| pattern));
        if names_an_emergency_service(&called) || patterns.clone().any(is_it) {
            Wanted::Yes
        } else if patterns
            .any(|pattern| pattern.0.starts_with('*') || pattern.fixed().starts_with(&called))
        {
            Wanted::NotYet
        } else {
            Wanted::No
        }
    }

    /// "379112001 (Stockholm)". The longest match names the area.
    pub fn in_words(&self, called: &str) -> String {
        let matching =
            self.areas.iter().filter(|(pattern, _)| pattern.matches(&called.to_uppercase()));
        matching
            .max_by_key(|(pattern, _)| pattern.fixed().len())
            .map_or(called.trim_start_matches("urn:service:").into(), |(_, area)| {
                format!("{called} ({area})")
            })
    }
}

/// `urn:service:sos` and its kinds (RFC 5031), their tests, and the bare `sos` of a SIP URI.
fn names_an_emergency_service(called: &str) -> bool {
    let service = called.strip_prefix("URN:SERVICE:").unwrap_or(called);
    service.strip_prefix("TEST.").unwrap_or(service).split('.').next() == Some("SOS")
}
