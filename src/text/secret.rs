//! A password or token that cannot be printed by accident (safety rule 12).

use std::fmt;

use serde::{Deserialize, Deserializer, de};
use subtle::ConstantTimeEq;

/// What is shown in place of a secret.
pub const HIDDEN: &str = "********";

/// Has no `Display` and no `Serialize`, so it reaches no screen, log or event.
#[derive(Clone)]
pub struct Secret(String);

impl Secret {
    pub fn new(text: impl Into<String>) -> Self {
        Self(text.into())
    }

    /// The secret itself, for the wire.
    pub fn reveal(&self) -> &str {
        &self.0
    }

    /// Compares in a time that does not depend on how much of `offered` is right.
    pub fn matches(&self, offered: &[u8]) -> bool {
        self.0.as_bytes().ct_eq(offered).into()
    }
}

impl fmt::Debug for Secret {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(HIDDEN)
    }
}

impl<'de> Deserialize<'de> for Secret {
    /// Serde's own error would quote the value.
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        match String::deserialize(from) {
            Ok(text) if !text.trim().is_empty() => Ok(Self(text)),
            Ok(_) => Err(de::Error::custom("this secret is empty; fill it in")),
            Err(_) => Err(de::Error::custom("this secret must be text; put it in quotes")),
        }
    }
}
