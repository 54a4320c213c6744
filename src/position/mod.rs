//! Where a caller is: shapes, fixes, geodesy and coordinate formats.

pub mod entry;
mod failure;
mod fix;
mod format;
mod grid;
mod outline;
mod point;
mod report;
mod result_code;
mod shape;
mod warning;
pub mod words;

pub use failure::{Cause, Failure, TlsFault};
pub use fix::{Altitude, Fix};
pub use format::Format;
pub use grid::Grid;
pub use outline::Outline;
pub use point::{LatLon, sexagesimal};
pub use report::{Address, Report, Subscriber};
pub use shape::Shape;
pub use warning::Warning;

#[cfg(test)]
pub mod samples;
#[cfg(test)]
mod tests;
