//! Takes messages, and gives what they say about calls.

use std::time::Duration;

use super::calls::Calls;
use super::circuits::Circuits;
use super::dialogs::Dialogs;
use super::{Message, Rules, Serial, Signal, Stray, Unread};

pub struct Tracker {
    calls: Calls,
    circuits: Circuits,
    dialogs: Dialogs,
}

impl Tracker {
    pub fn new(rules: Rules) -> Self {
        Self {
            calls: Calls::new(rules),
            circuits: Circuits::default(),
            dialogs: Dialogs::default(),
        }
    }

    pub fn set_rules(&mut self, rules: Rules) {
        self.calls.rules = rules;
    }

    /// `now` may count from any start. What follows from the message is in [`Self::signals`].
    pub fn receive(&mut self, message: Message, now: Duration) -> Result<Option<Stray>, Unread> {
        self.calls.now = now;
        match message {
            Message::Isup(frame) => Ok(self.circuits.receive(frame, &mut self.calls)),
            Message::Sip { hosts, bytes } => {
                self.dialogs.receive(hosts, bytes, &mut self.calls).map_err(Unread::Damaged)
            }
            Message::Unread(why) => Err(why),
        }
    }

    /// No more will be heard, so no call that is up will be seen to end.
    pub fn finish(&mut self) {
        self.calls.abandon_all();
    }

    pub fn signals(&mut self) -> impl Iterator<Item = (Serial, Signal)> {
        self.calls.signals.drain(..)
    }
}
