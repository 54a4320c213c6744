//! A hall: many desks with one picture, over NATS JetStream.
//!
//! One `pejl serve` leads. It alone decides, and appends its records to one stream, each entry on
//! condition that the stream ends where it last left it. So a standby takes over by appending
//! first, and the old leader's next entry fails. Desks read the stream, and send their commands to
//! the server that leads.

mod command_sender;
mod desk;
mod desk_requests;
mod entry;
mod leader;
mod nats;
mod outbox;
mod purge;
mod reader;
mod server;
mod standby;

pub use desk::{HallDesk, News};
pub use nats::{Credentials, Hall, Nats};
pub use outbox::Outbox;
pub use server::Server;

/// What the status line calls it.
pub const NAME: &str = "hall";
