//! The search index of a street map: its names and house numbers, in an SQLite file of their own.

mod build;
mod houses;
mod key;
mod lines;
mod merge;
mod read_tiles;
mod store;
mod tables;

pub use key::{LATER_WORDS, name_key, road_key};
pub use store::{Fault, of_built_in, open_or_build};
pub use tables::{Contents, House, Index, Thing};
