//! Why one fix leads and the others do not, in an operator's words.

use serde::{Deserialize, Serialize};

use crate::position::{Fix, FixId};
use crate::text::{self, plural, t, tr};

/// Why a fix is the headline. It is journalled, so these names are fixed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Reason {
    Only,
    MostPrecise,
    Newest,
    /// By this many later fixes.
    Supported(usize),
    Moving,
    /// A more precise fix has been ruled out or left behind.
    Moved,
    /// A more precise fix is not believed.
    Believed,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PassedOver {
    Same,
    Coarser,
    Older,
    LeftBehind,
    /// By this later fix.
    RuledOut(FixId),
    Stray,
    LastKnown,
    /// A crossing that has been worked out again.
    Redone,
    /// By a later message from the same vehicle.
    Resent,
}

impl Reason {
    /// "The phone's own GPS; 6 later fixes agree". A lone fix needs no reason.
    pub fn in_a_line(self, fix: &Fix) -> String {
        let origin = text::capitalised(fix.origin());
        if self == Self::Only { origin } else { format!("{origin}; {}", self.in_words()) }
    }

    pub fn in_words(self) -> String {
        match self {
            Self::Only => t("the only one so far").into(),
            Self::MostPrecise => t("the most precise").into(),
            Self::Newest => t("the newest").into(),
            Self::Supported(later) => plural!(later, "{} later fix agrees", "{} later fixes agree"),
            Self::Moving => t("newest on the move").into(),
            Self::Moved => t("caller has moved on").into(),
            Self::Believed => t("finer one is in doubt").into(),
        }
    }
}

impl PassedOver {
    /// For a column: 12 characters at most.
    pub fn label(self) -> &'static str {
        match self {
            Self::Same => t("the same"),
            Self::Coarser => t("coarser"),
            Self::Older => t("older"),
            Self::LeftBehind => t("left behind"),
            Self::RuledOut(_) => t("ruled out"),
            Self::Stray => t("in doubt"),
            Self::LastKnown => t("from memory"),
            Self::Redone => t("redone"),
            Self::Resent => t("sent anew"),
        }
    }

    /// `best` is the fix that leads instead.
    pub fn sentence(self, best: FixId) -> String {
        let why = match self {
            Self::Same => t("it gives the same area again").into(),
            Self::Coarser => t("this one is coarser, at equal confidence").into(),
            Self::Older => t("this one is older, and the caller may have moved").into(),
            Self::LeftBehind => t("the caller has moved since this one").into(),
            Self::RuledOut(later) if later == best => t("it rules this one out").into(),
            Self::RuledOut(later) => tr!("this one is ruled out by fix {}", later),
            Self::Stray => t("this one lies too far from the others for any journey").into(),
            Self::Redone => t("this one has been redone with later arcs").into(),
            Self::Resent => t("the vehicle has since sent its position anew").into(),
            Self::LastKnown => t("this one is from memory, and the phone is elsewhere").into(),
        };
        tr!("Passed over for fix {}: {}.", best, why)
    }
}
