//! Simulated mobile networks, as one desk meets them.

mod measure;
mod phones;
mod server;
mod standalone;

pub use measure::{by_handset, by_network, by_vehicle};
pub use server::{Networks, Pusher};
pub use standalone::{Ports, Standalone};

#[cfg(test)]
mod tests;
