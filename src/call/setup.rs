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
const MAX_FLAWS: usize = 8;

impl Setup {
    /// Takes from a later message what is missing here. A number that is known changes only where
    /// the later one has outranked it.
    pub fn fill_in(&mut self, later: Self) {
        let before = (self.a_number.clone(), self.gt.is_some());
        let is_whole_copy = self.is_cut_off() && later.sighting.is_some() && !later.is_cut_off();
        let knows_more = later.outranked.len() > self.outranked.len();
        if knows_more
            || self.a_number.is_none() && (later.a_number.is_some() || self.calling.is_none())
        {
            (self.a_number, self.calling) = (later.a_number.clone(), later.calling);
        }
        if knows_more {
            self.outranked = later.outranked;
        }
        self.gt = self.gt.take().or(later.gt);
        self.cell =
            [later.cell, self.cell.take()].into_iter().flatten().max_by_key(|cell| cell.trust());
        self.imei = self.imei.take().or(later.imei);
        self.imsi = self.imsi.take().or(later.imsi);
        // A late copy does not make a call old that came in time.
        self.dating = self.dating.map(|known| later.dating.unwrap_or(known));
        self.restricted |= later.restricted;
        if later.called.as_ref().is_some_and(|longer| {
            self.called.as_ref().is_none_or(|known| longer.starts_with(known))
        }) {
            self.called = later.called;
        }
        let has_gained =
            is_whole_copy || before.0 != self.a_number || before.1 != self.gt.is_some();
        if has_gained {
            self.drop_mended_flaws(before.0 != self.a_number);
            self.signalling.extend(later.signalling);
        }
        let number = self.a_number.clone().filter(|_| later.a_number == self.a_number);
        let is_news = |flaw: &Flaw| match (flaw, &number) {
            (Flaw::UnverifiedNumber, Some(_)) => true,
            (Flaw::OtherNumber(claimed), Some(number)) => !is_the_same(claimed, number),
            _ => has_gained,
        };
        for flaw in later.flaws.into_iter().take(MAX_FLAWS).filter(is_news) {
            if !self.flaws.contains(&flaw) {
                self.flaws.push(flaw);
            }
        }
    }

    /// What was wrong with an earlier message has been made up for.
    fn drop_mended_flaws(&mut self, has_new_number: bool) {
        let (was_cut_off, number) =
            (self.is_cut_off(), self.a_number.as_ref().filter(|_| has_new_number));
        self.flaws.retain(|flaw| match flaw {
            Flaw::BadNumber { .. } | Flaw::StandIn(_) | Flaw::UnverifiedNumber => number.is_none(),
            // What the caller claimed is still worth knowing where the network says otherwise.
            Flaw::OtherNumber(claimed) => number.is_none_or(|number| !is_the_same(claimed, number)),
            Flaw::BadGt(_) => self.gt.is_none(),
            Flaw::CutOff(_) => false,
            Flaw::UnreadPosition => !was_cut_off,
            _ => true,
        });
    }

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

fn is_the_same(claimed: &str, number: &ANumber) -> bool {
    let digits = claimed.replace(|c: char| !c.is_ascii_digit(), "");
    number.digits().ends_with(digits.trim_start_matches('0'))
}
