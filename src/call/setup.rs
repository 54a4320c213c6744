//! What arrived with a call. Any part may be missing, and the call still counts (safety rule 6).

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{ANumber, Cell, CountryCode, Gt, Network, Plmn, Sighting};
use crate::text::{t, tr, translate_message};

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Setup {
    pub a_number: Option<ANumber>,
    /// The calling digits as sent, also where they make no A-number.
    pub calling: Option<String>,
    /// The caller withholds the number from others. An emergency centre still sees it.
    pub restricted: bool,
    pub gt: Option<Gt>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cell: Option<Cell>,
    pub called: Option<String>,
    /// Of 14 digits. Neither this nor the IMSI is ever a masked one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub imei: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub imsi: Option<String>,
    pub flaws: Vec<Flaw>,
    /// The IAM field by field, where the call came as one.
    pub signalling: Vec<Field>,
    /// Of the first message, where the call was heard in signalling.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sighting: Option<Sighting>,
}

/// One field of a signalling message, for the drill-down.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Field {
    pub name: String,
    pub hex: String,
    pub meaning: String,
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.meaning.as_str(), self.hex.as_str()) {
            (meaning, "") => f.write_str(meaning),
            ("", hex) => write!(f, "[{hex}]"),
            (meaning, hex) => write!(f, "{meaning}  [{hex}]"),
        }
    }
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

const MAX_CALLED_DIGITS: usize = 32;
const MAX_FLAWS: usize = 8;

impl Setup {
    /// Takes from a later message what is missing here. A number that is known never changes.
    pub fn fill_in(&mut self, later: Self) {
        let before = (self.a_number.is_some(), self.gt.is_some());
        if self.a_number.is_none() && (later.a_number.is_some() || self.calling.is_none()) {
            (self.a_number, self.calling) = (later.a_number, later.calling);
        }
        self.gt = self.gt.take().or(later.gt);
        self.cell = [later.cell, self.cell.take()].into_iter().flatten().max_by_key(Cell::trust);
        self.imei = self.imei.take().or(later.imei);
        self.imsi = self.imsi.take().or(later.imsi);
        self.restricted |= later.restricted;
        if later.called.as_ref().is_some_and(|longer| {
            self.called.as_ref().is_none_or(|known| longer.starts_with(known))
        }) {
            self.called = later.called;
        }
        if before == (self.a_number.is_some(), self.gt.is_some()) {
            return;
        }
        // What was wrong with the earlier message has been made up for.
        self.flaws.retain(|flaw| match flaw {
            Flaw::BadNumber { .. } | Flaw::StandIn(_) | Flaw::OtherNumber(_) => {
                before.0 || self.a_number.is_none()
            }
            Flaw::BadGt(_) => self.gt.is_none(),
            Flaw::CutOff(_) => false,
            _ => true,
        });
        self.flaws.extend(later.flaws.into_iter().take(MAX_FLAWS));
        self.flaws.dedup();
        self.signalling.extend(later.signalling);
    }

    pub fn plmn(&self) -> Option<&Plmn> {
        self.cell.as_ref()?.plmn.as_ref()
    }

    pub fn add_called_digits(&mut self, digits: &str) {
        let called = self.called.get_or_insert_default();
        called.extend(digits.chars().take(MAX_CALLED_DIGITS.saturating_sub(called.len())));
    }

    /// Whether the number is one that phones without a SIM share: that agreed with a network, or
    /// 911 and seven digits of the IMEI.
    pub fn has_stand_in(&self, networks: &[Network], home: CountryCode) -> bool {
        let Some(sent) = &self.calling else { return false };
        let is_sent = |stand_in: &str| {
            stand_in == sent
                || self
                    .a_number
                    .as_ref()
                    .is_some_and(|it| it.is_written(stand_in, home) == Some(true))
        };
        (sent.len() == 10 && sent.starts_with("911"))
            || networks.iter().filter_map(|network| network.stand_in.as_deref()).any(is_sent)
    }

    /// What is missing or wrong, in sentences.
    pub fn warnings(&self) -> Vec<String> {
        let missing = [
            (
                self.calling.is_none(),
                t("No A-number: the phone may have no SIM, or an unknown one."),
            ),
            (self.gt.is_none() && self.plmn().is_none(), t("No GT came with the call.")),
        ];
        let missing = missing.into_iter().filter(|(is, _)| *is).map(|(_, text)| text.to_owned());
        missing.chain(self.flaws.iter().map(Flaw::to_string)).collect()
    }
}
