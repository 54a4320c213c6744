//! Where a caller is: shapes, fixes and their weighing, geodesy and coordinate formats.

mod address;
mod circumstances;
mod failure;
mod failure_meaning;
mod fix;
mod format;
mod geometry;
mod grid;
pub mod headline;
pub mod json;
mod motion;
mod origin;
mod outline;
pub mod parse;
mod point;
mod report;
mod request_kind;
mod result_code;
mod shape;
mod spread;
pub mod vehicle;
mod warning;
pub mod words;

pub use address::Address;
pub use circumstances::Circumstances;
pub use failure::{Cause, Failure, TlsFault};
pub use fix::{Altitude, Fix, FixId, Source};
pub use format::Format;
pub use grid::Grid;
pub use motion::Motion;
pub use outline::Outline;
pub use point::{LatLon, sexagesimal};
pub use report::{Labels, Occasion, Report, Subscriber};
pub use request_kind::{RequestKind, Watch};
pub use shape::Shape;
pub use spread::Spread;
pub use vehicle::Vehicle;
pub use warning::Warning;

#[cfg(test)]
pub mod samples;
#[cfg(test)]
mod tests;
