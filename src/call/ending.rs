//! How a call came to an end.

use serde::{Deserialize, Serialize};

use crate::text::{t, tr, translate_message};

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Ending {
    /// Nothing more is known.
    HungUp,
    /// With the cause in words.
    Released(String),
    /// It must be over, but no release was seen.
    Unseen,
}

impl Ending {
    pub fn by(callers_side: bool, cause: Option<String>) -> Self {
        Self::Released(match (cause, callers_side) {
            (Some(cause), true) => format!("{cause}, from the caller's side"),
            (Some(cause), false) => format!("{cause}, from the centre's side"),
            (None, true) => "from the caller's side".into(),
            (None, false) => "from the centre's side".into(),
        })
    }

    pub fn in_words(&self) -> Option<String> {
        match self {
            Self::HungUp => None,
            Self::Released(cause) => Some(tr!("Released: {}.", translate_message(cause))),
            Self::Unseen => Some(t("No release was seen. The call is taken to be over.").into()),
        }
    }
}
