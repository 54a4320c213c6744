//! Fetches a street map, once, out of a PMTiles archive on a web server.
//!
//! Only `cli/` may use this, so a running console has no way to fetch a tile.

mod client;
mod download;
mod error;
mod extract;
mod partial_file;
mod progress;
mod remote_archive;
mod response;
mod resume_file;
mod source;

pub use client::ClientOptions;
pub use download::{Download, Saved, Stopped};
pub use extract::{Area, Bounds, country};
pub use progress::{Progress, Size};
pub use source::Source;

#[cfg(test)]
mod tests;
