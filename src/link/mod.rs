//! The edge: sockets. Links carry out what the desk decides, and decide nothing.

pub mod accept;
pub mod capture;
mod client;
mod errands;
mod fault;
mod feed;
mod hep;
pub mod http;
mod intake;
mod probe;
pub mod tls;

pub use client::{Client, Endpoint};
pub use errands::{Requests, phone};
pub use feed::Feed;
pub use hep::HepListener;
pub use intake::{Intake, Signalling};

#[cfg(test)]
mod tests;
