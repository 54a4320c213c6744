//! Tests of the cutting, and the made-up archives that they share with the tests of the download.

pub mod archives;
mod area;
mod codec;
mod plan;
