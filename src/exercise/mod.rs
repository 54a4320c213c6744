//! Simulation: real MLP servers on loopback with TLS, and calls as real ISUP bytes.
//!
//! Nothing outside this folder and `cli` knows that it exists, and nothing here reads a site's
//! networks (safety rule 11).

mod authority;
mod caller;
mod cast;
mod demo;
mod network;

#[cfg(test)]
pub use authority::Authority;
pub use demo::Demo;
