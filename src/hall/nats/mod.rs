//! The hall's I/O: NATS, and the stream there. Nothing here decides anything.

mod connection;
mod first_release;
mod join;
mod link;
mod messages;
mod parts;
mod purge;
mod reader;
mod search;
mod stream;

pub use connection::{Credentials, Hall, Nats};
pub use link::HallLink;
