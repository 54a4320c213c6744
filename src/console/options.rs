//! What a console is given when it is made.

use jiff::tz::TimeZone;

use super::Bindings;
use crate::position::{Format, LatLon};

#[derive(Debug, Clone)]
pub struct Options {
    pub name: String,
    pub formats: Vec<Format>,
    pub bell: bool,
    pub keys: Bindings,
    pub zone: TimeZone,
    /// What the map shows while there is no position.
    pub centre: Option<LatLon>,
    pub mode: Mode,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Live,
    Exercise { caption_rows: u16 },
    Replay,
}
