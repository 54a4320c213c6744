//! The HTTP listener, through which feeds post calls and other systems read them.

mod access;
mod posted;
mod routes;
mod server;

pub use access::Tokens;
pub use routes::routes;
pub use server::{read_body, serve};
