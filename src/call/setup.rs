//! What arrived with a call. Any part may be missing, and the call still counts (safety rule 6).

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{ANumber, Gt};

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Setup {
    pub a_number: Option<ANumber>,
    /// The calling digits as sent, also where they make no A-number.
    pub calling: Option<String>,
    /// The caller withholds the number from others. An emergency centre still sees it.
    pub restricted: bool,
    pub gt: Option<Gt>,
    pub called: Option<String>,
    pub flaws: Vec<Flaw>,
    /// The IAM field by field, where the call came as one.
    pub signalling: Vec<Field>,
}

/// One field of a signalling message, for the drill-down.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Field {
    pub name: String,
    pub hex: String,
    pub meaning: String,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Flaw {
    /// The message ends inside the named part.
    CutOff(String),
    BadNumber {
        sent: String,
        why: String,
    },
    UnverifiedNumber,
    BadGt(String),
    /// A Generic Number, which is shown but never positioned.
    OtherNumber(String),
    UnreadPosition,
    UnknownKey(String),
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::CutOff(part) => write!(f, "The signalling is cut off in the {part}."),
            Self::BadNumber { sent, why } => write!(f, "The A-number {sent} is unusable: {why}."),
            Self::UnverifiedNumber => f.write_str("The network has not verified the A-number."),
            Self::BadGt(sent) => write!(f, "The GT {sent} is unusable: it is not 1 to 16 digits."),
            Self::OtherNumber(digits) => {
                write!(f, "The call also names {digits}, which is not positioned.")
            }
            Self::UnreadPosition => {
                f.write_str("The signalling holds a position that was not read.")
            }
            Self::UnknownKey(key) => {
                write!(f, "The feed sent \"{key}\", which was not understood.")
            }
        }
    }
}

impl Setup {
    /// What is missing or wrong, in sentences.
    pub fn warnings(&self) -> Vec<String> {
        let missing = [
            (self.calling.is_none(), "No A-number: the phone may have no SIM, or an unknown one."),
            (self.gt.is_none(), "No GT came with the call."),
        ];
        let missing = missing.into_iter().filter(|(is, _)| *is).map(|(_, text)| text.to_owned());
        missing.chain(self.flaws.iter().map(Flaw::to_string)).collect()
    }
}
