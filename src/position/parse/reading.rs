//! One way to read what was typed.

use crate::position::LatLon;

/// A point, and the name of the format that it was read as.
pub type Reading = (LatLon, String);
