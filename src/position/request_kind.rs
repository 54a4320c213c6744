//! What a network can be asked for beyond its usual best effort.

use serde::{Deserialize, Serialize};

use crate::text::t;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "snake_case")]
pub enum RequestKind {
    /// The current position, as the network sees fit.
    #[default]
    Current,
    /// The current position, with speed before accuracy.
    Quick,
    /// The current position, with accuracy before speed.
    Precise,
    /// Where the phone was last seen.
    LastKnown,
    /// Where the call began.
    Initial,
}

impl RequestKind {
    pub fn label(self) -> &'static str {
        match self {
            Self::Current => t("current"),
            Self::Quick => t("quick"),
            Self::Precise => t("precise"),
            Self::LastKnown => t("last known"),
            Self::Initial => t("initial"),
        }
    }
}

/// What a network is to report by itself: MLP's triggered service.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Watch {
    /// A position at every interval.
    Movement { seconds: u32 },
    /// One position, when the phone can be reached again.
    Return,
}
