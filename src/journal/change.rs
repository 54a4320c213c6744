//! One change to a journal. Changes are written in order.

use super::{Access, Erasure};
use crate::desk::{CallId, Heard, Record, Stamp};

#[derive(Debug, Clone, PartialEq)]
#[allow(clippy::large_enum_variant, reason = "nearly every change is a record")]
pub enum Change {
    Append(Record),
    /// Takes back records of one call, which a hall's stream does not have.
    Retract(Vec<Record>),
    /// An input that the hall's stream does not show yet.
    Keep(Box<Heard>),
    /// The stream shows it now.
    Settle(Stamp),
    /// The id that a call got where it was heard, and the one that it has in the hall.
    Alias(CallId, CallId),
    /// They have been purged from the hall, perhaps at another server.
    Erase(Vec<CallId>, Erasure),
    /// A console has shown a call that only the journal had.
    Shown(CallId, Access),
}
