//! The location server's side of MLP, for the simulated networks.

mod read;
mod shape;
mod write;

pub use read::{Question, Task, read_request};
pub use write::{Found, Writer};

/// An MLP result code and its slogan.
pub type Refusal = (u16, &'static str);
