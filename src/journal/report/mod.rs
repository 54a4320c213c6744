//! How well calls were positioned, by network and by source. It holds nothing that names a caller.

mod figures;
mod gather;
mod histogram;
mod measure;
mod records;
mod tally;

pub use figures::{Figures, percent};
pub use gather::gather;
pub use histogram::Histogram;
pub use tally::{Group, Report};

#[cfg(test)]
mod tests;
