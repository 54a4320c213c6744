//! What an operator must know about a fix beyond its figures. Warnings travel with the fix.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::text::{t, tr, translate_message};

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
    NoWidth,
    HoleUnreadable,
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
    /// With the place as it was found, unless it was pointed at or given as a coordinate.
    Stated(Option<String>),
    /// A shape has the figures of another kind than it is named as.
    Misnamed,
    DegreesAsRadians,
    OpenRing,
    BareCoordinates,
    /// PIDF-LO's method "Manual".
    EnteredByHand,
    /// Its document has another position, which ranks higher.
    Secondary,
    /// By the vehicle that sent it.
    Untrusted,
    Crossed {
        masts: usize,
    },
}

impl Warning {
    /// For an operator. `Display` may name a part of a protocol, for a technician.
    pub fn in_plain_words(&self) -> String {
        match self {
            Self::StopAngleUnconfirmed => t("The arc may be wider or narrower than this.").into(),
            _ => self.to_string(),
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = match self {
            Self::Simulated => t("EXERCISE: this position is simulated."),
            Self::StopAngleUnconfirmed => {
                t("This network's stopAngle is unconfirmed: the arc may have another width.")
            }
            Self::Unidentified(None) => t("The answer does not say which phone it is for."),
            Self::Unidentified(Some(name)) => {
                &tr!("The answer is for {}, which cannot be checked against this call.", name)
            }
            Self::CellDatabase => {
                t("The cell where the call began: repeating will not follow the caller.")
            }
            Self::LastKnown => t("LAST KNOWN position: the phone may be elsewhere now."),
            Self::Initial => t("Where the call began: the phone may be elsewhere now."),
            Self::FarAway { km } => {
                &tr!("This is some {} km from here, so it may be wrong. Check with the caller.", km)
            }
            Self::ZeroOrdinate => {
                t("Latitude or longitude is exactly 0, which may stand for unknown.")
            }
            Self::WrongLength => t("The handset's message is not as long as it says."),
            Self::SeveralParts(n) => &tr!("{} separate parts; the point is in the largest.", n),
            Self::PartUnreadable(why) => {
                &tr!("A part of the area is missing: {}.", translate_message(why))
            }
            Self::SizeUnusable => t("No usable size was given, so only the point is shown."),
            Self::NoDirection => t("The arc has no width, so the whole ring is shown."),
            Self::NoOrientation => {
                t("The ellipse has no usable angle, so a circle round it is shown.")
            }
            Self::NoWidth => t("The ellipse has no usable width, so a circle round it is shown."),
            Self::HoleUnreadable => t("A hole in the polygon was unreadable, and is left out."),
            Self::InnerRingOnly => t("The polygon had only an inner ring, taken as its outline."),
            Self::TangledPolygon => t("The polygon's edges cross, so its area is uncertain."),
            Self::AxesSwapped => t("Latitude and longitude came swapped, and were put right."),
            Self::DecimalComma => t("A comma was read as a decimal point."),
            Self::PackedDegrees => t("The coordinates were read as packed DDMMSS."),
            Self::Converted(grid) => &tr!("Converted from {}.", translate_message(grid)),
            Self::TimeUnreadable => t("The time of this position is missing or unreadable."),
            Self::ConfidenceUnreadable => t("The confidence was unreadable."),
            Self::Intermediate => t("A first estimate; the network may have a better one soon."),
            Self::QualityNotMet => t("The network could not reach its usual accuracy."),
            Self::WithError(code) => &tr!("The network also reported error {}.", code),
            Self::Unclosed(name) => &tr!("The answer left <{}> unclosed.", name),
            Self::Crossed { masts } => {
                &tr!("Worked out by Pejl from {} masts, for a caller who stays put.", masts)
            }
            Self::Stated(None) => t("Stated by the caller, and not measured."),
            Self::Stated(Some(place)) => {
                &tr!("Stated by the caller, and not measured: the middle of {}.", place)
            }
            Self::Misnamed => {
                t("The shape is named as one kind and sized as another; the sizes are used.")
            }
            Self::DegreesAsRadians => {
                t("Angles marked as radians were too large, and are read as degrees.")
            }
            Self::OpenRing => t("The polygon was left open, and is closed with a straight edge."),
            Self::BareCoordinates => t("The coordinates stood outside their proper element."),
            Self::EnteredByHand => {
                t("Entered by hand in advance, and not measured: the caller may be elsewhere.")
            }
            Self::Secondary => {
                t("A second place in the same message, which ranks below the first.")
            }
            Self::Untrusted => t("The vehicle does not trust this position. Ask the caller."),
            Self::CutOff => t("The answer was cut off after this position."),
        };
        f.write_str(text)
    }
}
