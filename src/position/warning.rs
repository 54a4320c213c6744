//! What an operator must know about a fix beyond its figures. Warnings travel with the fix.

use std::fmt;

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Warning {
    Simulated,
    StopAngleUnconfirmed,
    /// The answer named no phone, or one in a form that cannot be compared with the A-number.
    Unidentified(Option<String>),
    CellDatabase,
    LastKnown,
    Initial,
    /// With its distance from the middle of the desk's country.
    FarAway {
        km: u32,
    },
    ZeroOrdinate,
    SeveralParts(usize),
    PartUnreadable(String),
    SizeUnusable,
    NoDirection,
    NoOrientation,
    InnerRingOnly,
    TangledPolygon,
    AxesSwapped,
    DecimalComma,
    PackedDegrees,
    Converted(String),
    TimeUnreadable,
    ConfidenceUnreadable,
    Intermediate,
    QualityNotMet,
    /// The answer had an error code beside the position.
    WithError(u16),
    Unclosed(String),
    /// An AML message is not as long as it says.
    WrongLength,
    CutOff,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = match self {
            Self::Simulated => "EXERCISE: this position is simulated.",
            Self::StopAngleUnconfirmed => {
                "This network's stopAngle is unconfirmed: the arc may have another width."
            }
            Self::Unidentified(None) => "The answer does not say which phone it is for.",
            Self::Unidentified(Some(name)) => {
                &format!("The answer is for {name}, which cannot be checked against this call.")
            }
            Self::CellDatabase => {
                "The cell where the call began: repeating will not follow the caller."
            }
            Self::LastKnown => "LAST KNOWN position: the phone may be elsewhere now.",
            Self::Initial => "Where the call began: the phone may be elsewhere now.",
            Self::FarAway { km } => &format!(
                "This is some {km} km from here, so it may be wrong. Check with the caller."
            ),
            Self::ZeroOrdinate => {
                "Latitude or longitude is exactly 0, which may stand for unknown."
            }
            Self::WrongLength => "The handset's message is not as long as it says.",
            Self::SeveralParts(n) => &format!("{n} separate parts; the point is in the largest."),
            Self::PartUnreadable(why) => &format!("A part of the area is missing: {why}."),
            Self::SizeUnusable => "No usable size was given, so only the point is shown.",
            Self::NoDirection => "The arc has no width, so the whole ring is shown.",
            Self::NoOrientation => {
                "The ellipse has no usable angle, so a circle round it is shown."
            }
            Self::InnerRingOnly => "The polygon had only an inner ring, taken as its outline.",
            Self::TangledPolygon => "The polygon's edges cross, so its area is uncertain.",
            Self::AxesSwapped => "Latitude and longitude came swapped, and were put right.",
            Self::DecimalComma => "A comma was read as a decimal point.",
            Self::PackedDegrees => "The coordinates were read as packed DDMMSS.",
            Self::Converted(grid) => &format!("Converted from {grid}."),
            Self::TimeUnreadable => "The time of this position is missing or unreadable.",
            Self::ConfidenceUnreadable => "The confidence was unreadable.",
            Self::Intermediate => "A first estimate; the network may have a better one soon.",
            Self::QualityNotMet => "The network could not reach its usual accuracy.",
            Self::WithError(code) => &format!("The network also reported error {code}."),
            Self::Unclosed(name) => &format!("The answer left <{name}> unclosed."),
            Self::CutOff => "The answer was cut off after this position.",
        };
        f.write_str(text)
    }
}
