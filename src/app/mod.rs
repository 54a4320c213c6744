//! Puts the parts together as a desk, a server or a hall's desk. Nothing here prints.

mod error;
mod runtime;

pub use error::Exit;
pub use runtime::{on_signals, runtime};
