//! Towns, villages and stops: which are in sight, which is nearest, and which a typed name means.

mod nearby;
mod place;
mod search;
mod table;

pub use nearby::{nearest, within};
pub use place::Place;
pub use search::{Matches, normalised, search};
#[cfg(test)]
pub use table::uncorrected_towns;
