//! Towns, villages and stops: which are in sight, which is nearest, and which a typed name means.

mod nearby;
mod place;
mod search;
mod table;

pub use nearby::{nearest, within};
pub use place::Place;
pub use search::{Matches, search};
#[cfg(test)]
pub use {search::normalised, table::uncorrected_towns};
