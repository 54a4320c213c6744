//! One whole message, from whichever transport: HEP, SIP or neither.

use std::net::IpAddr;

use crate::protocol::signalling::{Message, Sink};
use crate::protocol::{hep, sip};

/// One whole message of HEP or SIP. Anything else is other traffic.
pub fn datagram(hosts: [IpAddr; 2], bytes: &[u8], sink: Sink) {
    if bytes.starts_with(hep::MAGIC) {
        match hep::Packet::read(bytes) {
            Ok(packet) => packet.deliver(sink),
            Err(why) => sink(Message::Unreadable(why)),
        }
    } else if sip::starts(bytes.trim_ascii_start()) {
        sink(Message::Sip { hosts, bytes });
    }
}
