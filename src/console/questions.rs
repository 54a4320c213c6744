//! The set questions that a trainee can put to a caller.

use jiff::Timestamp;
use serde::{Deserialize, Serialize};

use crate::desk::CallId;
use crate::text::t;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Topic {
    Where,
    See,
    Road,
}

/// A caller's answer.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Told {
    pub at: Timestamp,
    pub call: CallId,
    pub topic: Topic,
    /// As the scenario has them, for the console to translate.
    pub words: String,
}

impl Topic {
    pub const ALL: [Self; 3] = [Self::Where, Self::See, Self::Road];

    pub fn question(self) -> &'static str {
        match self {
            Self::Where => t("Where are you?"),
            Self::See => t("What do you see?"),
            Self::Road => t("Which road?"),
        }
    }
}
