//! MLP in both directions.

mod answers;
mod reports;
mod requests;

use super::{Dialect, Profile};

const ETSI: Dialect = Dialect { profile: Profile::Etsi, stop_angle: None, minor_version: None };
