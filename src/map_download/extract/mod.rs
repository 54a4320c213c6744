//! Cutting an area out of a PMTiles archive, with no I/O: which bytes to ask for, and where they go.

mod area;
mod bad_archive;
mod countries;
mod directory;
mod header;
mod pieces;
mod plan;
mod selection;

pub use area::{Area, Bounds};
pub use bad_archive::BadArchive;
pub use countries::country;
pub use header::{FIRST_BYTES, Header};
pub use pieces::{Piece, Splitter, merge, span};
pub use plan::Plan;
pub use selection::Selection;

#[cfg(test)]
pub mod tests;
