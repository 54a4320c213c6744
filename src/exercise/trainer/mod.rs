//! The trainer's screen.

mod keys;
mod panes;
mod screen;
mod state;

pub use state::TrainerScreen;
