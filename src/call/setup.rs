//! What arrived with a call. Any part may be missing, and the call still counts (safety rule 6).

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{ANumber, Cell, CountryCode, Dating, Flaw, Gt, Network, Plmn, Sighting};
use crate::text::{t, tr};

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Setup {
    pub a_number: Option<ANumber>,
    /// The calling digits as sent, also where they make no A-number.
    pub calling: Option<String>,
    /// Numbers that copies of the INVITE gave nearer the phone. The list only grows.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub outranked: Vec<ANumber>,
    /// The A-number is from an INVITE that no proxy had had, so one may be about to replace it.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub is_unproxied: bool,
    /// The caller withholds the number from others. An emergency centre still sees it.
    pub restricted: bool,
    pub gt: Option<Gt>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cell: Option<Box<Cell>>,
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
    /// Only where the first message was dated far from when it came.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dating: Option<Dating>,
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

const MAX_CALLED_DIGITS: usize = 32;

impl Setup {
    pub fn is_replayed(&self) -> bool {
        matches!(self.dating, Some(Dating::Replayed { .. }))
    }

    pub fn is_cut_off(&self) -> bool {
        self.flaws.iter().any(|flaw| matches!(flaw, Flaw::CutOff(_)))
    }

    /// Whether the two cannot be one call, whatever else they share.
    pub fn is_another_phone_than(&self, other: &Self) -> bool {
        fn differ<T: PartialEq>(ours: &Option<T>, theirs: &Option<T>) -> bool {
            ours.is_some() && theirs.is_some() && ours != theirs
        }
        differ(&self.gt, &other.gt) || differ(&self.imei, &other.imei)
    }

    /// The outranked numbers, once another has replaced this one's.
    pub fn outranked_with_its_own(&self) -> Vec<ANumber> {
        self.outranked.iter().chain(&self.a_number).cloned().collect()
    }

    /// Whether these digits were given for the call, and the network has asserted others.
    pub fn has_outranked(&self, digits: &str) -> bool {
        let is_it = |number: &ANumber| number.digits() == digits;
        self.outranked.iter().any(is_it) && !self.a_number.as_ref().is_some_and(is_it)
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
        missing.chain(self.faults()).collect()
    }

    /// What is wrong, in sentences.
    pub fn faults(&self) -> Vec<String> {
        let outranked = self.outranked.iter().filter(|number| self.has_outranked(number.digits()));
        let claims = outranked.map(|number| {
            tr!("The phone claimed {}, but the network's number is used.", number.grouped())
        });
        let dating = self.dating.and_then(Dating::warning);
        dating.into_iter().chain(claims).chain(self.flaws.iter().map(Flaw::to_string)).collect()
    }
}
