//! Which records ring the bell.

use crate::console::state::Calls;
use crate::desk::{Act, Event, Record};

/// `calls` already holds the record.
pub fn rings(record: &Record, calls: &Calls) -> bool {
    match &record.event {
        Event::Arrived { .. } => !calls.was_entered_here(record),
        Event::BetterFix { call, .. } => calls.waits_with_better_fix(*call),
        Event::Acted { act: Act::Give(desk), .. } => *desk == calls.name,
        _ => false,
    }
}
