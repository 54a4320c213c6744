//! A hall: many desks with one picture, over NATS JetStream. `docs/hall.md` has its promise.
//!
//! Every server and desk is a [`member::Member`], which makes all of the hall's decisions with no
//! I/O and no clock. `nats/` carries them out, and so does the simulation in `tests/`.

mod entry;
mod member;
mod nats;
mod running_member;
mod tombstone;

pub use member::{Identity, STANDBY, STREAM};
pub use nats::{Credentials, Hall, HallLink, Nats};
pub use running_member::{NAME, News};

#[cfg(test)]
mod tests;
