//! The edge: sockets and timers. Links carry out what the desk decides, and decide nothing.

mod client;
mod engine;
mod fault;
pub mod http;
mod probe;
pub mod tls;

pub use client::{Client, Endpoint};
pub use engine::Engine;

#[cfg(test)]
mod tests;
