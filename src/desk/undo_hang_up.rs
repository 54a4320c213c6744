//! When an operator may take back having marked a call as hung up.

use jiff::{SignedDuration, Timestamp};

use super::{Call, Refusal, Site};

/// However soon a site stops positioning after a hang-up, a slip can be mended for this long.
const AT_LEAST: SignedDuration = SignedDuration::from_mins(2);

impl Site {
    /// Undoing starts the repeating again, so it must not be a way round giving a reason for
    /// positioning a phone that is not calling (safety rule 13).
    pub fn may_undo_hang_up(&self, call: &Call, now: Timestamp) -> Result<(), Refusal> {
        let marked = call.hung_up.filter(|_| call.is_marked_hung_up).ok_or(Refusal::Released)?;
        if now.duration_since(marked) > self.policy.after_hang_up.max(AT_LEAST) {
            return Err(Refusal::MarkedLongAgo);
        }
        Ok(())
    }
}
