//! From ISUP and SIP messages to the life of each call.

mod calls;
mod circuits;
mod dialogs;
mod route;

use std::net::IpAddr;
use std::time::Duration;

use super::sigtran::{self, IsupFrame};
use crate::call::{CalledNumbers, CountryCode, Ending, Network, Setup};
use calls::Calls;
use circuits::Circuits;
use dialogs::Dialogs;

/// What a carrier has delivered.
pub enum Message<'a> {
    Isup(IsupFrame<'a>),
    /// From the first host to the second.
    Sip {
        hosts: [IpAddr; 2],
        bytes: &'a [u8],
    },
    Unreadable(&'static str),
}

pub type Sink<'a> = &'a mut dyn FnMut(Message);

impl Message<'_> {
    pub(super) fn isup(read: sigtran::Read, sink: Sink) {
        match read {
            Ok(frame) => frame.into_iter().for_each(|frame| sink(Message::Isup(frame))),
            Err(why) => sink(Message::Unreadable(why)),
        }
    }
}

/// Numbers the calls of one tracker, from 0 and in the order that they begin.
pub type Serial = u64;

#[derive(Debug, Clone, PartialEq)]
pub enum Signal {
    Began(Setup),
    /// More has become known. Nothing that was known has changed.
    Amended(Setup),
    /// The PIDF-LO document that came with it.
    Located(Vec<u8>),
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

    /// `now` may count from any start. What follows from the message is in [`Self::signals`].
    pub fn receive(&mut self, message: Message, now: Duration) -> Result<(), &'static str> {
        self.calls.now = now;
        match message {
            Message::Isup(frame) => self.circuits.receive(frame, &mut self.calls),
            Message::Sip { hosts, bytes } => {
                return self.dialogs.receive(hosts, bytes, &mut self.calls);
            }
            Message::Unreadable(why) => return Err(why),
        }
        Ok(())
    }

    /// No more will be heard, so no call that is up will be seen to end.
    pub fn finish(&mut self) {
        self.calls.abandon_all();
    }

    pub fn signals(&mut self) -> impl Iterator<Item = (Serial, Signal)> {
        self.calls.signals.drain(..)
    }
}

#[cfg(test)]
mod tests;
