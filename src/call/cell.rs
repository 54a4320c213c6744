//! The cell that a call came through. With no GT, only its code names a network.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::text::{t, tr};

/// A network's MCC and MNC. The MNC stays text: 01 is not 001.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String")]
pub struct Plmn(String);

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("a plmn is the 3 digits of the MCC and the 2 or 3 of the MNC, such as 24001")]
pub struct BadPlmn;

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Cell {
    pub plmn: Option<Plmn>,
    /// "4G", or "Wi-Fi" for a call that has no cell.
    pub radio: Option<String>,
    /// In hex, as is `id`. An identity that cannot be split is all in `id`.
    pub area: Option<String>,
    pub id: Option<String>,
    pub given_by: GivenBy,
}

/// The most trusted comes last.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum GivenBy {
    /// The call is on Wi-Fi, and this is the cell that the handset saw last.
    LastSeen,
    Handset,
    #[default]
    Network,
}

impl Cell {
    /// Of two words on one call's cell, the greater counts.
    pub fn trust(&self) -> impl Ord + use<> {
        (self.plmn.is_some(), self.given_by)
    }

    /// "4G 240-01, area 0bb8, cell 1a2b30c, says the handset".
    pub fn in_words(&self) -> String {
        let network = [self.radio.clone(), self.plmn.as_ref().map(Plmn::to_string)];
        let parts = [
            Some(network.into_iter().flatten().collect::<Vec<_>>().join(" ")),
            self.area.as_ref().map(|area| tr!("area {}", area)),
            self.id.as_ref().map(|id| tr!("cell {}", id)),
            match self.given_by {
                GivenBy::LastSeen => Some(t("the last one seen; the call is on Wi-Fi").into()),
                GivenBy::Handset => Some(t("says the handset").into()),
                GivenBy::Network => None,
            },
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
    }
}

impl FromStr for Plmn {
    type Err = BadPlmn;

    fn from_str(text: &str) -> Result<Self, BadPlmn> {
        let digits = text.replace([' ', '-'], "");
        let is_sound = matches!(digits.len(), 5 | 6) && digits.bytes().all(|b| b.is_ascii_digit());
        is_sound.then_some(Self(digits)).ok_or(BadPlmn)
    }
}

impl TryFrom<String> for Plmn {
    type Error = BadPlmn;

    fn try_from(text: String) -> Result<Self, BadPlmn> {
        text.parse()
    }
}

/// "240-01".
impl fmt::Display for Plmn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}-{}", &self.0[..3], &self.0[3..])
    }
}
