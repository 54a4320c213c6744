//! What can be wrong with a call's signalling. The call counts all the same (safety rule 6).

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::text::{t, tr, translate_message};

/// A desk that does not know a kind cannot read the call. So what is new goes in a field of
/// [`Setup`](super::Setup), which an older desk passes over.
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
    /// It is marked as national, and looks international.
    DoubtfulNature,
    /// These digits came in place of an A-number.
    StandIn(String),
    BadGt(String),
    /// A Generic Number, which is shown but never positioned.
    OtherNumber(String),
    UnreadPosition,
    UnknownKey(String),
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::CutOff(part) => {
                f.write_str(&tr!("The signalling is cut off in the {}.", translate_message(part)))
            }
            Self::BadNumber { sent, why } => {
                f.write_str(&tr!("The A-number {} is unusable: {}.", sent, translate_message(why)))
            }
            Self::StandIn(digits) => {
                f.write_str(&tr!("{} is a stand-in number, and is NOT DIALABLE.", digits))
            }
            Self::UnverifiedNumber => f.write_str(t("The network has not verified the A-number.")),
            Self::DoubtfulNature => f.write_str(t("The A-number may have its country code twice.")),
            Self::BadGt(sent) => {
                f.write_str(&tr!("The GT {} is unusable: it is not 1 to 16 digits.", sent))
            }
            Self::OtherNumber(digits) => {
                f.write_str(&tr!("The call also names {}, which is not positioned.", digits))
            }
            Self::UnreadPosition => {
                f.write_str(t("The signalling holds a position that was not read."))
            }
            Self::UnknownKey(key) => {
                f.write_str(&tr!("The feed sent \"{}\", which was not understood.", key))
            }
        }
    }
}
