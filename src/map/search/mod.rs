//! Words as positions.

mod built_in;

use crate::position::LatLon;

/// One reading of what was typed.
#[derive(Debug, Clone, PartialEq)]
pub struct Found {
    pub at: LatLon,
    /// The place's name, if it is one.
    pub name: Option<String>,
    /// How it was read: "Växjö, Växjö municipality (approx.)", or "Read as SWEREF 99 TM".
    pub reading: String,
    /// False for a name that only resembles what was typed.
    pub is_exact: bool,
}
