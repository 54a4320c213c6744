//! Bytes to values and back. Nothing here touches a socket or a clock.

pub mod hex;
pub mod isup;
pub mod json;
pub mod mlp;
mod xml;
