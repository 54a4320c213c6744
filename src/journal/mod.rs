//! The journal: every record about a call, in SQLite, and what can be made of them.

mod access;
mod access_log;
mod backup;
mod change;
mod describe;
mod erase;
mod erased;
pub mod export;
mod fault;
mod files_on_disk;
mod find;
mod handle;
mod json;
mod read;
pub mod report;
mod schema;
mod sheet;
mod store;
mod unsettled;
mod wal;
mod writer;

pub use access::Access;
pub use access_log::AccessQuery;
pub use backup::{Contents, Restoration};
pub use change::Change;
pub use describe::describe;
pub use erased::Erasure;
pub use fault::Fault;
pub use handle::Journal;
pub use json::full_record;
pub use read::Restored;
pub use sheet::Sheet;
pub use store::Store;
pub use unsettled::Unsettled;
pub use writer::{JournalOptions, News};

#[cfg(test)]
mod tests;
