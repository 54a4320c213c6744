//! From a packet capture down to the ISUP and SIP messages in it.

mod datagram;
mod file;
mod fragments;
mod packet;
mod sctp;
mod tcp;

pub use file::{Frame, is_capture, read};
pub use packet::Dissector;

#[cfg(test)]
mod tests;
