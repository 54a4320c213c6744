//! News of a leg whose start the tracker has not heard. It may be that of a call from before a
//! restart, or of one that another server heard begin.

use std::time::Duration;

use super::Attachment;
use crate::call::{Ending, Sighting};

/// An RLC that comes this soon after an IAM is a late copy, and belongs to the call before.
pub(super) const LATE_COPY: Duration = Duration::from_secs(2);

#[derive(Debug, Clone, PartialEq)]
pub struct Stray {
    /// Its time is for the listener to fill in.
    pub sighting: Sighting,
    pub(super) news: News,
}

/// A cause is in words.
#[derive(Debug, Clone, PartialEq)]
pub(super) enum News {
    Answer,
    Release(Option<String>),
    ReleaseComplete,
    Cancel(Option<String>),
    Refusal(String),
    Located(Attachment),
}

impl Stray {
    pub fn is_answer(&self) -> bool {
        self.news == News::Answer
    }

    pub fn attachment(&self) -> Option<&Attachment> {
        if let News::Located(attachment) = &self.news { Some(attachment) } else { None }
    }

    /// How it ends the call that began on its leg with `start`, if it does.
    pub fn ending(&self, start: &Sighting, is_answered: bool) -> Option<Ending> {
        // On any other hop, a proxy may only have given up one of its branches.
        let has_failed = !is_answered && self.sighting.hop == start.hop;
        match self.news.clone() {
            News::Answer | News::Located(_) => None,
            News::Release(cause) => Some(Ending::by(self.sighting.sender == start.sender, cause)),
            News::ReleaseComplete => {
                let age = self.sighting.time.since(start.time).unsigned_abs();
                (age > LATE_COPY).then_some(Ending::HungUp)
            }
            News::Cancel(cause) => has_failed.then(|| Ending::by(true, cause)),
            News::Refusal(cause) => has_failed.then(|| Ending::by(false, Some(cause))),
        }
    }
}
