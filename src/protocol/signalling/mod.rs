//! From ISUP and SIP messages to the life of each call.

mod attachment;
mod calls;
mod circuits;
mod copies;
mod dialogs;
mod message;
mod route;
pub mod saved;
mod stray;
mod trace;
mod tracker;

use crate::call::{CalledNumbers, CountryCode, Ending, Network, Setup, Wanted};

pub use attachment::Attachment;
pub use message::{Message, Sink, Unread};
pub use stray::Stray;
pub use tracker::Tracker;

/// Numbers the calls of one tracker, from 0 and in the order that they begin.
pub type Serial = u64;

#[derive(Debug, Clone, PartialEq)]
pub enum Signal {
    Began(Setup),
    /// More has become known, as [`Setup::fill_in`] takes it.
    Amended(Setup),
    Located(Attachment),
    /// It is being put through, also after a try that failed.
    Ringing,
    Answered,
    Ended(Ending),
}

#[derive(Debug, Clone, Default)]
pub struct Rules {
    pub home: CountryCode,
    pub called: CalledNumbers,
    /// For the stand-ins that they have agreed.
    pub networks: Vec<Network>,
    /// Whether to fill in [`Setup::signalling`].
    pub explain: bool,
}

impl Rules {
    fn wants(&self, called: Option<&str>) -> Wanted {
        self.called.wants(called, self.home)
    }
}

#[cfg(test)]
mod tests;
