//! What is laid out to be read or printed away from the console.

pub mod dossier;
pub mod html;
pub mod report;
mod svg_map;

pub use svg_map::SvgMap;
