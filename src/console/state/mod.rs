//! What the console knows, apart from how it is drawn and which keys change it.

mod calls;
mod glance;
mod hall_clock;
mod links;
mod screen_before;
mod search;
mod selection;
mod time;

pub use calls::Calls;
pub use glance::Changed;
pub use links::OwnLinks;
pub use screen_before::ScreenBefore;
pub use search::JournalSearch;
pub use selection::{Focus, Selection};
pub use time::Time;
