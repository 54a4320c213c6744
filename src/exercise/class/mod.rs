//! A class. Each trainee's desk runs in the trainer's process, and the trainee's console only folds
//! its records. So the truth stays with the trainer, and dropping out loses nothing.

mod door;
mod pupil;
mod wire;

pub use door::{Class, Place};
pub use pupil::join;

pub const PORT: u16 = 9113;

#[cfg(test)]
mod tests;
