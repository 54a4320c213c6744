//! What a network or a handset says about one phone: a fix or why there is none, and perhaps an address.

use serde::{Deserialize, Serialize};

use super::{Address, Circumstances, Failure, Fix, Warning};
use crate::text::t;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Report {
    pub subscriber: Option<Subscriber>,
    pub outcome: Result<Fix, Failure>,
    pub address: Address,
    pub labels: Labels,
    #[serde(default, skip_serializing_if = "Circumstances::is_empty")]
    pub circumstances: Circumstances,
    /// Why it was sent, unless it answers a request.
    pub occasion: Option<Occasion>,
}

/// What else names the phone or its call.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Labels {
    /// The 14 digits that name the handset, without check digit or software version.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub imei: Option<String>,
    /// Names the SIM, where a network gives no number for it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub imsi: Option<String>,
    /// Emergency Services Routing Digits, which name the cell.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub esrd: Option<String>,
    /// Emergency Services Routing Key, which names the call.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub esrk: Option<String>,
}

impl Labels {
    /// `None` for one that many phones share: masked after the 8 digits that name the model, or one
    /// digit repeated. Such an identity joins nothing (safety rule 4).
    pub fn read_imei(text: &str) -> Option<String> {
        let digits = text.trim().replace(['-', ' '], "");
        digits.get(..14).filter(|imei| digits.len() <= 16 && names_one(imei, 8)).map(Into::into)
    }

    /// As [`Self::read_imei`]. A masked IMSI keeps the 6 digits that name its network.
    pub fn read_imsi(text: &str) -> Option<String> {
        Some(text.trim()).filter(|imsi| imsi.len() <= 15 && names_one(imsi, 6)).map(Into::into)
    }

    /// The routing labels change at a handover, and the handset does not.
    pub fn update(&mut self, later: &Self) {
        self.imei = self.imei.take().or(later.imei.clone());
        self.imsi = self.imsi.take().or(later.imsi.clone());
        self.esrd = later.esrd.clone().or(self.esrd.take());
        self.esrk = later.esrk.clone().or(self.esrk.take());
    }

    pub fn name_the_same_phone(&self, other: &Self) -> bool {
        self.compare(other) == Some(true)
    }

    /// Whether the two name one phone, if they can be compared. A handset with two SIMs has two
    /// IMEIs, so either label is enough.
    pub fn compare(&self, other: &Self) -> Option<bool> {
        let same = |ours: &Option<String>, theirs: &Option<String>| {
            Some(ours.as_ref()? == theirs.as_ref()?)
        };
        same(&self.imei, &other.imei).max(same(&self.imsi, &other.imsi))
    }

    pub fn named(&self) -> impl Iterator<Item = (&'static str, &str)> {
        let all = [
            ("IMEI", &self.imei),
            ("IMSI", &self.imsi),
            ("ESRD", &self.esrd),
            ("ESRK", &self.esrk),
        ];
        all.into_iter().filter_map(|(name, value)| Some((name, value.as_deref()?)))
    }
}

fn names_one(identity: &str, shared_digits: usize) -> bool {
    let digits = identity.as_bytes();
    digits.iter().all(u8::is_ascii_digit)
        && digits.iter().skip(shared_digits).any(|digit| *digit != b'0')
        && digits.iter().any(|digit| *digit != digits[0])
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Occasion {
    /// These three are of an emergency call (3GPP TS 23.271, NI-LR).
    Origination,
    Handover,
    Release,
    /// These two were asked for with a [`Watch`](super::Watch).
    Interval,
    Return,
    /// The answer to a request, sent later.
    Deferred,
    /// A network's report with no stated cause.
    Unstated,
    Handset,
}

impl Occasion {
    /// For a column: 8 characters at most.
    pub fn label(self) -> &'static str {
        match self {
            Self::Origination => t("set-up"),
            Self::Handover => t("handover"),
            Self::Release => t("release"),
            Self::Interval => t("tracked"),
            Self::Return => t("is back"),
            Self::Deferred => t("late"),
            Self::Unstated => t("pushed"),
            Self::Handset => t("phone"),
        }
    }

    pub fn is_of_emergency_call(self) -> bool {
        matches!(self, Self::Origination | Self::Handover | Self::Release)
    }

    /// Whether it follows from a request of ours, and so is no sign of a call.
    pub fn was_asked_for(self) -> bool {
        matches!(self, Self::Interval | Self::Return | Self::Deferred)
    }
}

/// MLP's `msid`, as it was sent.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Subscriber {
    pub id: String,
    /// False for an IMSI, an IMEI, an encrypted identity and the like.
    pub is_number: bool,
}

impl Report {
    /// Whether its sender has marked it so (safety rule 11).
    pub fn is_simulated(&self) -> bool {
        self.outcome.as_ref().is_ok_and(|fix| fix.warnings.contains(&Warning::Simulated))
    }
}

impl From<Result<Fix, Failure>> for Report {
    fn from(outcome: Result<Fix, Failure>) -> Self {
        Self {
            subscriber: None,
            outcome,
            address: Address::default(),
            labels: Labels::default(),
            circumstances: Circumstances::default(),
            occasion: None,
        }
    }
}

impl From<Failure> for Report {
    fn from(failure: Failure) -> Self {
        Err(failure).into()
    }
}
