//! A handler for each part of the console, with its own state and its own keys.
//!
//! A handler reads the model, changes only itself, and asks the console for anything else. Its
//! `press` gives `None` for a key that is not its own.

pub mod appearance;
pub mod bell;
pub mod call;
mod call_list;
mod hand_over;
pub mod help_and_quit;
pub mod history;
mod map;
pub mod reload;
pub mod request;
mod scene;
mod undo;

pub use call_list::CallList;
pub use map::Map;
pub use request::Request;
pub use undo::Undo;
