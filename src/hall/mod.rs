//! A hall: many desks with one picture, over NATS JetStream.
//!
//! One `pejl serve` leads. It alone decides, and appends its records to one stream, each entry on
//! condition that the stream ends where it last left it. That condition is the lease: a standby
//! takes over by appending first, and the old leader's next entry fails. Desks fold the stream, and
//! send their commands to whoever leads.

mod bus;
mod courier;
mod entry;
mod leader;
mod member;
mod outlet;
mod porter;
mod purge;
mod reader;
mod standby;

pub use bus::{Bus, Credentials, Hall};
pub use member::{Member, News};
pub use outlet::Outlet;
pub use standby::Server;

/// What the status line calls it.
pub const NAME: &str = "hall";
