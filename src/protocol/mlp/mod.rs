//! The Mobile Location Protocol, in the profiles of SS 636394, ETSI TS 102 164 and OMA.

mod answer;
mod coord;
mod details;
mod hide;
mod request;
pub mod server;
pub(super) mod shape;

use serde::Deserialize;

pub use answer::{Answer, Kind, has_ended, read_answer, read_password};
pub use hide::Hider;
pub use request::{Login, Operation, Phone, PushAddress, Request};

/// The processing instruction with which a simulated network marks its answers (safety rule 11).
const EXERCISE_MARK: &str = "pejl-exercise";

/// `slra`, with which a pushed `slrep` is acknowledged.
pub const REPORT_RECEIPT: &str = r#"<?xml version="1.0" ?>
<!DOCTYPE svc_result SYSTEM "MLP_SVC_RESULT_320.DTD">
<svc_result ver="3.2.0"><slra ver="3.2.0"><result resid="0">OK</result></slra></svc_result>
"#;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Profile {
    /// MLP 3.0.0, with the GT in each request.
    #[default]
    Ss636394,
    /// MLP 3.2.0 as in ETSI TS 102 164.
    Etsi,
    /// As etsi, in a version of the network's choice.
    Oma,
}

/// What an arc's `stopAngle` means. The wrong reading can leave the caller outside the area.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum StopAngle {
    /// A bearing from north, as in SS 636394 annex A.
    Bearing,
    /// The angle swept from startAngle, as in OMA MLP and 3GPP TS 23.032.
    Sweep,
}

/// How one network speaks MLP.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Dialect {
    pub profile: Profile,
    /// As the site has confirmed it.
    pub stop_angle: Option<StopAngle>,
    /// The 2 of 3.2.0, where it is not the profile's own.
    pub minor_version: Option<u8>,
}

impl Dialect {
    /// SS 636394 disagrees with every known implementation, so its default is only a guess.
    pub fn is_stop_angle_in_doubt(self) -> bool {
        self.profile == Profile::Ss636394 && self.stop_angle.is_none()
    }

    pub fn reads_arcs_as(self, other: Self) -> bool {
        self.stop_angle() == other.stop_angle()
            && self.is_stop_angle_in_doubt() == other.is_stop_angle_in_doubt()
    }

    fn stop_angle(self) -> StopAngle {
        self.stop_angle.unwrap_or(match self.profile {
            Profile::Ss636394 => StopAngle::Bearing,
            Profile::Etsi | Profile::Oma => StopAngle::Sweep,
        })
    }

    pub fn minor_version(self) -> u8 {
        self.minor_version.unwrap_or(if self.profile == Profile::Ss636394 { 0 } else { 2 })
    }
}

#[cfg(test)]
mod tests;
