//! A scenario as a trainer writes it. `docs/training.md` explains each key.

use serde::Deserialize;
use toml::{Spanned, Value};

use super::{Expect, Hint, Kind, Method, Trouble};
use crate::call::{Gt, Service};
use crate::protocol::mlp::Profile;

const MAX_SECONDS: f64 = 86_400.0;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct File {
    pub title: Option<String>,
    #[serde(default)]
    pub summary: String,
    #[serde(default)]
    pub seed: i64,
    pub automatic: Option<bool>,
    pub repeat: Option<Spanned<Time>>,
    #[serde(default)]
    pub network: Vec<Spanned<NetworkTable>>,
    #[serde(default)]
    pub call: Vec<Spanned<CallTable>>,
    #[serde(default)]
    pub outage: Vec<OutageTable>,
    #[serde(default)]
    pub hint: Vec<Hint>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct NetworkTable {
    pub name: String,
    pub gt_prefix: Option<Gt>,
    #[serde(default)]
    pub kind: Kind,
    #[serde(default)]
    pub profile: Profile,
    #[serde(default)]
    pub services: Vec<Service>,
    #[serde(default)]
    pub reports: bool,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CallTable {
    pub at: Option<Time>,
    pub lasts: Option<Time>,
    pub number: Option<Spanned<String>>,
    #[serde(default)]
    pub restricted: bool,
    pub network: Option<Spanned<String>>,
    pub gt: Option<bool>,
    pub place: Option<Spanned<String>>,
    #[serde(default)]
    pub route: Vec<Spanned<String>>,
    pub speed_kmh: Option<Spanned<f64>>,
    #[serde(default)]
    pub methods: Vec<Method>,
    pub mast: Option<Spanned<String>>,
    #[serde(default)]
    pub masts: Vec<Spanned<String>>,
    pub last_seen: Option<Spanned<String>>,
    #[serde(default)]
    pub handset: bool,
    pub handset_place: Option<Spanned<String>>,
    pub handset_after: Option<Time>,
    pub absent_for: Option<Time>,
    #[serde(default)]
    pub says: Vec<String>,
    #[serde(default)]
    pub expect: Expect,
    /// These three make a crowd of the call.
    pub count: Option<Spanned<usize>>,
    pub every: Option<Time>,
    pub spread_m: Option<Spanned<f64>>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct OutageTable {
    pub network: Option<Spanned<String>>,
    pub at: Time,
    pub lasts: Time,
    #[serde(default)]
    pub kind: Trouble,
}

/// Seconds, written as a number or as "1:30".
#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(try_from = "Value")]
pub struct Time(pub f64);

impl Time {
    pub fn read(text: &str) -> Option<f64> {
        let (minutes, seconds) = text.split_once(':').filter(|(_, seconds)| seconds.len() == 2)?;
        Some(
            f64::from(minutes.parse::<u16>().ok()?) * 60.0
                + f64::from(seconds.parse::<u8>().ok().filter(|it| *it < 60)?),
        )
    }
}

impl TryFrom<Value> for Time {
    type Error = &'static str;

    fn try_from(value: Value) -> Result<Self, Self::Error> {
        let seconds = match &value {
            Value::Integer(seconds) => Some(*seconds as f64),
            Value::Float(seconds) => Some(*seconds),
            Value::String(text) => Self::read(text).or(text.parse().ok()),
            _ => None,
        };
        seconds
            .filter(|it| (0.0..=MAX_SECONDS).contains(it))
            .map(Self)
            .ok_or("write a time of up to a day as seconds, such as 90, or in quotes as \"1:30\"")
    }
}
