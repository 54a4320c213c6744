//! The journal: every record about a call, in SQLite, and what can be made of them.

mod erase;
pub mod export;
mod handle;
mod read;
mod record;
mod schema;
mod scribe;
mod store;
mod story;

pub use handle::{Journal, Keeping, News};
pub use read::Restored;
pub use record::{call_record, full_record};
pub use schema::Fault;
pub use store::Store;
pub use story::story;

/// What the status line calls it.
pub const NAME: &str = "journal";

#[cfg(test)]
mod tests;
