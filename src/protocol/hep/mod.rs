//! HEP, in which proxies and probes mirror what they see.

mod packet;
mod reader;

pub use packet::{MAGIC, Packet, length, starts};
pub use reader::Reader;
