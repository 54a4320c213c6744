//! The mistakes that a debrief names, and what each costs.

use crate::text::t;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Mistake {
    NotTaken,
    SlowToTake,
    ClosedAtOnce,
    DidNotAsk,
    NoHandOver,
    SlowToHandOver,
    HandedNothing,
    HandedStale,
    DidNotRepeat,
    WrongAtFirst,
    TooFar,
    MissedBetterFix,
    MissedHangUp,
}

impl Mistake {
    pub fn words(self) -> &'static str {
        match self {
            Self::NotTaken => t("never took the call"),
            Self::SlowToTake => t("was slow to take the call"),
            Self::ClosedAtOnce => t("closed the call without listening"),
            Self::DidNotAsk => t("asked the caller nothing"),
            Self::NoHandOver => t("made no hand-over"),
            Self::SlowToHandOver => t("was slow to hand over"),
            Self::HandedNothing => t("handed over before there was a fix"),
            Self::HandedStale => t("handed over a stale fix"),
            Self::DidNotRepeat => t("did not repeat for a moving caller"),
            Self::WrongAtFirst => t("handed over a wrong point at first"),
            Self::TooFar => t("handed over a point too far from the caller"),
            Self::MissedBetterFix => t("missed a better fix"),
            Self::MissedHangUp => t("missed a hang-up"),
        }
    }

    /// Of a call's 100 points. What leaves a crew without the right place costs the most.
    pub fn cost(self) -> u8 {
        match self {
            Self::NotTaken | Self::NoHandOver => 100,
            Self::ClosedAtOnce | Self::HandedNothing | Self::TooFar | Self::MissedBetterFix => 60,
            Self::HandedStale | Self::DidNotRepeat | Self::WrongAtFirst | Self::DidNotAsk => 30,
            Self::MissedHangUp => 20,
            Self::SlowToTake | Self::SlowToHandOver => 15,
        }
    }
}
