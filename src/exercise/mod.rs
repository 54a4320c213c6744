//! Training: scenarios, simulated networks, a class, and the debrief.
//!
//! A simulated network is a real MLP server on loopback with TLS, and a simulated call is real ISUP
//! bytes. Nothing outside this folder and `cli` knows that simulation exists, and nothing here
//! reads a site's networks (safety rule 11).

mod certificates;
pub mod class;
mod colleague;
pub mod debrief;
mod desk;
pub mod from_call;
mod hints;
mod interviews;
pub mod network;
mod paged;
mod participant;
mod phone_switch;
pub mod reach;
pub mod results;
pub mod saved;
pub mod scenario;
mod simulation;
pub mod start;
mod trainer;

pub use certificates::CertificateAuthority;
pub use desk::TraineeDesk;
pub use participant::Participant;
pub use scenario::Scenario;
pub use simulation::Simulation;
pub use trainer::TrainerScreen;

#[cfg(test)]
mod tests;
