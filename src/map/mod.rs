//! The map: tiles and names from local files, drawn as text. Nothing is ever fetched, since a
//! tile server would learn where callers are.

mod area;
mod atlas;
mod background;
mod credit;
mod data;
mod draw;
mod fit;
mod index;
mod mark;
mod picture;
mod places;
mod raster;
mod regions;
mod search;
mod summary;
mod sweden;
mod tiles;
mod view;
mod words;

pub use atlas::{Atlas, NotOnePlace};
pub use data::MapFiles;
pub use draw::{Scene, Style, whole_country, whose};
pub use mark::Mark;
pub use picture::{Background, Cell, Foreground, Ground, Picture};
pub use search::{Found, Query, Readings, Way};
pub use summary::Summary;
pub use sweden::swedish_borders;
pub use view::{View, World};

#[cfg(test)]
pub mod samples;
#[cfg(test)]
mod tests;
