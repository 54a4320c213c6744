//! HEP, in which proxies and probes mirror what they see.

mod clock;
mod packet;
mod reader;

pub use clock::MirrorClock;
pub use packet::{MAGIC, Packet, length, starts};
pub use reader::Reader;
