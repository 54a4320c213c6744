//! Bytes to values and back. Nothing here touches a socket or a clock.

pub mod aml;
mod angles;
pub mod capture;
pub mod compression;
pub mod ecall;
mod expiring_map;
pub mod hep;
pub mod hex;
pub mod isup;
pub mod mlp;
pub mod pidf;
pub mod signalling;
mod sigtran;
mod sip;
mod xml;
