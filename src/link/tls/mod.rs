//! TLS: certificates and keys as sites are given them, and why a connection is refused.

mod certificate;
mod configuration;
mod expiry;
mod files;
mod identity;
mod refusal;
#[cfg(test)]
pub mod samples;
mod senders;
mod verifier;

pub use certificate::Certificates;
pub use configuration::{client, random_code, server, watching_client};
pub use expiry::{Expiries, Watch};
pub use files::{BadFile, certificates, key, own_certificates, pin};
pub use identity::Identity;
pub use refusal::{Refusal, Request};
pub use senders::senders_fault;
pub use verifier::Trust;

#[cfg(test)]
mod tests;
