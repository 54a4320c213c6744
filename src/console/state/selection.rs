//! Which call the operator is looking at, and what in it.

use super::Changed;
use crate::desk::{Call, CallId};
use crate::position::{FixId, LatLon};

#[derive(Default)]
pub struct Selection {
    /// It stays when others close the call, and when the desk loses it (safety rule 7).
    pub call: Option<CallId>,
    /// When it went on from a call that the operator had closed.
    pub moved_on: Changed,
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
        self.moved_on = Changed::default();
        if self.call != call {
            (self.call, self.focus) = (call, Focus::Calls);
        }
    }
}
