//! A line on standard error.

use std::io::{self, Write};

use crate::text;

pub fn warn(why: &str) {
    writeln!(io::stderr(), "pejl: {}", text::clean(why)).ok();
}
