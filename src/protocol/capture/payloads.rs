//! Where UDP, TCP and SCTP leave what they carry: HEP, SIP or neither.

use std::net::IpAddr;
use std::time::Duration;

use crate::protocol::signalling::{Message, Sink};
use crate::protocol::{hep, sip};

pub struct Payloads<'a> {
    pub hep: &'a mut hep::Reader,
    pub now: Duration,
    pub sink: Sink<'a>,
}

impl Payloads<'_> {
    /// Takes one whole message. False for other traffic.
    pub fn whole(&mut self, hosts: [IpAddr; 2], bytes: &[u8]) -> bool {
        if sip::starts(bytes.trim_ascii_start()) {
            (self.sink)(Message::Sip { hosts, bytes });
        } else if hep::starts(bytes) {
            match hep::Packet::read(bytes) {
                Ok(packet) => {
                    self.hep.deliver(&packet, self.now, &mut |message, _| (self.sink)(message))
                }
                Err(why) => (self.sink)(Message::damaged(why)),
            }
        } else {
            return false;
        }
        true
    }
}

/// Whether other traffic has an INVITE somewhere within it.
pub fn holds_an_invite(bytes: &[u8]) -> bool {
    memchr::memmem::find_iter(bytes, b"INVITE ").any(|at| sip::starts(&bytes[at..]))
}
