//! The Global Title: the digits that name a caller's network (SS 636394 clause 7.3.2).

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::number::digits_as_typed;

/// Opaque: it is sent on whole and unchanged (clause 7.5.2). Also serves as a prefix of GTs.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String")]
pub struct Gt(String);

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("a GT is 1 to 16 digits, such as 46705000111")]
pub struct BadGt;

impl Gt {
    pub fn digits(&self) -> &str {
        &self.0
    }
}

impl FromStr for Gt {
    type Err = BadGt;

    fn from_str(text: &str) -> Result<Self, BadGt> {
        let text = text.trim();
        let digits = digits_as_typed(text.strip_prefix('+').unwrap_or(text));
        digits.filter(|digits| digits.len() <= 16).map(Self).ok_or(BadGt)
    }
}

impl TryFrom<String> for Gt {
    type Error = BadGt;

    fn try_from(text: String) -> Result<Self, BadGt> {
        text.parse()
    }
}

impl fmt::Display for Gt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
