//! Who is calling and through which network: the A-number, the GT and what came with them.

mod called;
mod ending;
mod gt;
mod network;
mod number;
mod setup;

pub use called::{CalledNumbers, Pattern, Wanted};
pub use ending::Ending;
pub use gt::Gt;
pub use network::{Network, Service, route};
pub use number::{ANumber, CountryCode};
pub use setup::{Field, Flaw, Setup};
