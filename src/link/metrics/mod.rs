//! Figures for Prometheus. No label holds anything about a caller, or any words from outside.

mod counts;
mod gauges;
mod registry;
mod states;

pub use gauges::Gauges;
pub use registry::Metrics;

#[cfg(test)]
mod tests;
