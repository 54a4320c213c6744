//! The map: tiles and names from local files, drawn as text. Nothing is ever fetched, since a
//! tile server would learn where callers are.

mod atlas;
mod credit;
mod data;
mod draw;
mod picture;
mod places;
mod regions;
mod streets;
mod tiles;
mod view;
mod whereabouts;

pub use atlas::Atlas;
pub use data::MapFiles;
pub use draw::{Scene, Style};
pub use picture::{Background, Cell, Foreground, Ground, Picture};
pub use view::{View, World};
pub use whereabouts::Found;

#[cfg(test)]
pub mod samples;
#[cfg(test)]
mod tests;
