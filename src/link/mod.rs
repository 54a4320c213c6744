//! The edge: sockets and timers. Links carry out what the desk decides, and decide nothing.

mod accept;
pub mod capture;
mod client;
mod engine;
mod fault;
mod feed;
mod hep;
pub mod http;
mod intake;
mod probe;
pub mod tls;

pub use client::{Client, Endpoint};
pub use engine::Engine;
pub use feed::Feed;
pub use hep::HepListener;
pub use intake::{Intake, Signalling};

#[cfg(test)]
mod tests;
