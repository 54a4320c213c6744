//! How a call came to an end.

use serde::{Deserialize, Serialize};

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
        let side = if callers_side { "from the caller's side" } else { "from the centre's side" };
        Self::Released(cause.map_or(side.into(), |cause| format!("{cause}, {side}")))
    }

    pub fn in_words(&self) -> Option<String> {
        match self {
            Self::HungUp => None,
            Self::Released(cause) => Some(format!("Released: {cause}.")),
            Self::Unseen => Some("No release was seen. The call is taken to be over.".into()),
        }
    }
}
