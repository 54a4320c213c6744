//! Training: scenarios, simulated networks, a class, and the debrief.
//!
//! A simulated network is a real MLP server on loopback with TLS, and a simulated call is real ISUP
//! bytes. Nothing outside this folder and `cli` knows that simulation exists, and nothing here
//! reads a site's networks (safety rule 11).

mod authority;
pub mod class;
pub mod debrief;
mod lead;
mod lesson;
pub mod network;
pub mod saved;
pub mod scenario;
mod seat;
mod stage;
pub mod start;
mod switch;

pub use authority::Authority;
pub use lead::Lead;
pub use lesson::Lesson;
pub use scenario::Scenario;
pub use seat::Seat;
pub use stage::Stage;

#[cfg(test)]
mod tests;
