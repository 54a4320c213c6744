//! The HTTP listener, through which feeds post calls and positions, and other systems read them.

mod access;
mod call_body;
mod calls;
mod events;
mod health;
mod metrics;
mod pushes;
mod refusal;
mod routes;
mod server;
mod state;

pub use access::{Holder, Tokens};
pub use routes::routes;
pub use server::{Tls, read_body, serve, serve_with_latest};
