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
    Unreadable(&'static str),
}

pub type Sink<'a> = &'a mut dyn FnMut(Message);

impl Message<'_> {
    pub(in crate::protocol) fn isup(read: sigtran::Read, sink: Sink) {
        match read {
            Ok(frame) => frame.into_iter().for_each(|frame| sink(Message::Isup(frame))),
            Err(why) => sink(Message::Unreadable(why)),
        }
    }
}
