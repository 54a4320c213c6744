//! What only this console knows to be working or broken.

use std::collections::BTreeMap;

use crate::desk::{Condition, FeedState};

#[derive(Default)]
pub struct OwnLinks {
    pub states: BTreeMap<&'static str, FeedState>,
    /// Where a thread has panicked.
    pub broken: Option<String>,
}

impl OwnLinks {
    pub fn is_cut_off(&self) -> bool {
        self.states.values().any(|link| matches!(link.condition, Condition::CutOff(_)))
    }
}
