//! Puts the parts together as a desk, a server or a hall's desk. Nothing here prints.

mod certificate_warning;
pub mod check;
pub mod console;
mod error;
mod full_screen;
mod gauges;
mod links;
mod listening;
mod live_desk;
pub mod locate;
mod log;
pub mod purge;
mod reload;
mod running_desk;
mod runtime;
pub mod serve;

pub use error::Error;
pub use full_screen::FullScreen;
pub use running_desk::RunningDesk;
pub use runtime::{on_signals, runtime};
