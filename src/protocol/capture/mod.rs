//! From a packet capture down to the ISUP and SIP messages in it.

mod esp;
mod file;
mod fragments;
mod packet;
mod payloads;
mod sctp;
mod tcp;
mod websocket;
mod wrappings;

pub use file::{BadCapture, Frame, is_capture, read};
pub use packet::Dissector;

#[cfg(test)]
mod tests;
