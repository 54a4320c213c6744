//! A signalling message, from whichever carrier.

use std::net::IpAddr;

use crate::protocol::sigtran::{self, IsupFrame};

/// What a carrier has delivered.
pub enum Message<'a> {
    Isup(IsupFrame<'a>),
    /// From the first host to the second.
    Sip {
        hosts: [IpAddr; 2],
        bytes: &'a [u8],
    },
    Unread(Unread),
}

/// Why something that may have held a call was not read (safety rule 6).
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, thiserror::Error)]
pub enum Unread {
    #[error("{0}")]
    Damaged(&'static str),
    /// With a name that is short enough for the status line.
    #[error("it comes in {0}, which Pejl cannot read")]
    Carrier(String),
}

pub type Sink<'a> = &'a mut dyn FnMut(Message);

impl Message<'_> {
    pub fn damaged(why: &'static str) -> Self {
        Self::Unread(Unread::Damaged(why))
    }

    pub(in crate::protocol) fn isup(read: sigtran::Read, sink: Sink) {
        match read {
            Ok(frame) => frame.into_iter().for_each(|frame| sink(Message::Isup(frame))),
            Err(why) => sink(Message::damaged(why)),
        }
    }
}
