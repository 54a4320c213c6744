//! The HTTP listener, through which feeds post calls and positions, and other systems read them.

mod access;
mod calls;
mod health;
mod posted;
mod pushes;
mod routes;
mod server;

pub use access::{Holder, Tokens};
pub use routes::routes;
pub use server::{read_body, serve};
