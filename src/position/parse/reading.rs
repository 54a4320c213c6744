//! One way to read what was typed.

use crate::position::{Grid, LatLon, words};
use crate::text::tr;

/// A code for a smaller square than this is as good as a point.
const COARSE_M: f64 = 100.0;

#[derive(Debug, Clone, PartialEq)]
pub struct Reading {
    pub at: LatLon,
    /// The format that it was read as, and whatever was assumed, in this thread's language.
    pub name: String,
}

impl Reading {
    pub(super) fn new(at: LatLon, name: impl Into<String>) -> Self {
        Self { at, name: name.into() }
    }

    /// The middle of a square that a code names.
    pub(super) fn of_square(at: LatLon, name: &str, side_m: f64) -> Self {
        if side_m < COARSE_M {
            return Self::new(at, name);
        }
        Self::new(at, tr!("{}, a square of {}", name, words::distance(side_m)))
    }

    /// Where a link has no pin, its place is only what someone was looking at.
    pub(super) fn of_view(at: LatLon, name: &str) -> Self {
        Self::new(at, tr!("{}, only the middle of the view", name))
    }

    pub(super) fn is_in_sweden(&self) -> bool {
        Grid::Sweref99Tm.covers(self.at)
    }
}
