//! Who is calling and through which network: the A-number, the GT and what came with them.

mod called;
mod cell;
mod dating;
mod ending;
mod fill_in;
mod flaw;
mod global_title;
mod network_choice;
mod number;
mod setup;
mod sighting;

pub use called::{CalledNumbers, Pattern, Wanted};
pub use cell::{Cell, GivenBy, Plmn};
pub use dating::Dating;
pub use ending::Ending;
pub use flaw::Flaw;
pub use global_title::Gt;
pub use network_choice::{Network, Service, network_for, networks_for};
pub use number::{ANumber, BadNumber, CountryCode, looks_like_imsi};
pub use setup::{Field, Setup};
pub use sighting::{Digest, Leg, MessageTime, Sighting};
