//! Fetches a street map, once, out of a PMTiles archive on a web server.
//!
//! Only `cli/` may use this, so a running console has no way to fetch a tile.

mod extract;
