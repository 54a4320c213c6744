//! The trainer's screen.

mod bars;
mod keys;
mod layout;
mod lists;
mod map;
mod screen;
mod script;
mod state;

pub use state::TrainerScreen;
