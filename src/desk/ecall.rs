//! Whether a call is a vehicle's.

use super::Call;
use crate::text::{t, tr};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ecall {
    Automatic,
    Manual,
    Test,
    Unstated,
}

impl Call {
    /// By its MSD or by the service that it has called, since the MSD may be late, lost or refused.
    pub fn ecall(&self) -> Option<Ecall> {
        let circumstances = self.circumstances();
        let called = self.setup.called.as_deref().unwrap_or_default().to_ascii_lowercase();
        Some(match circumstances.vehicle {
            _ if called.contains("test.sos.ecall") => Ecall::Test,
            Some(vehicle) if vehicle.test => Ecall::Test,
            Some(vehicle) if vehicle.automatic => Ecall::Automatic,
            Some(_) => Ecall::Manual,
            None if called.ends_with("sos.ecall.automatic") => Ecall::Automatic,
            None if called.ends_with("sos.ecall.manual") => Ecall::Manual,
            None if called.contains("sos.ecall") || circumstances.unread_msd.is_some() => {
                Ecall::Unstated
            }
            None => return None,
        })
    }
}

impl Ecall {
    /// For a column: 16 characters at most.
    pub fn label(self) -> &'static str {
        match self {
            Self::Automatic => t("eCall, automatic"),
            Self::Manual => t("eCall, manual"),
            Self::Test => t("eCall, TEST"),
            Self::Unstated => "eCall",
        }
    }

    /// For want of an MSD.
    pub fn in_words(self) -> String {
        tr!("{}; no data from the vehicle", self.label())
    }
}
