//! SIP, as far as a listener needs it: framing, a few headers, bodies, and who is calling.

mod attachments;
mod body;
mod cell;
mod headers;
mod invite;
mod message;
mod uri;

pub use message::{START_BYTES, Sip, Start, length, may_start, starts};
