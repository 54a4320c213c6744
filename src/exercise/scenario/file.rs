//! A scenario as a trainer writes it. `docs/scenarios.md` explains each key.

use serde::Deserialize;
use toml::Spanned;

use super::time::Time;
use super::vehicle::Messages;
use super::{Expect, Hint, Kind, Method, Trouble};
use crate::call::{Gt, Service};
use crate::protocol::mlp::Profile;
use crate::text::any_case;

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
    pub hint: Vec<Spanned<Hint>>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct NetworkTable {
    pub name: String,
    pub gt_prefix: Option<Gt>,
    #[serde(default, deserialize_with = "any_case::one")]
    pub kind: Kind,
    #[serde(default, deserialize_with = "any_case::one")]
    pub profile: Profile,
    #[serde(default, deserialize_with = "any_case::list")]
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
    #[serde(default, deserialize_with = "any_case::list")]
    pub methods: Vec<Method>,
    pub mast: Option<Spanned<String>>,
    #[serde(default)]
    pub masts: Vec<Spanned<String>>,
    pub last_seen: Option<Spanned<String>>,
    #[serde(default)]
    pub handset: bool,
    pub handset_place: Option<Spanned<String>>,
    pub handset_after: Option<Time>,
    #[serde(default)]
    pub vehicle: Messages,
    pub absent_for: Option<Time>,
    pub colleague_after: Option<Time>,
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
    #[serde(default, deserialize_with = "any_case::one")]
    pub kind: Trouble,
}
