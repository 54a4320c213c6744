//! Which call the operator is looking at, and what in it.

use crate::desk::{Call, CallId};
use crate::position::{FixId, LatLon};

#[derive(Default)]
pub struct Selection {
    pub call: Option<CallId>,
    pub focus: Focus,
    /// Picked from a search of the journal, to be looked at and not worked on.
    pub from_journal: Option<Call>,
}

/// What the arrow keys move.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Focus {
    #[default]
    Calls,
    /// A row in the selected call's history, whose fix is then the one shown.
    History(FixId),
    Cursor(LatLon),
}

impl Selection {
    pub fn select(&mut self, call: Option<CallId>) {
        if self.call != call {
            (self.call, self.focus) = (call, Focus::Calls);
        }
    }
}
