//! How far a long job has come, on standard error.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicUsize, Ordering};

/// One line that is redrawn at a terminal, and one for each tenth in a log.
pub fn progress(job: String) -> impl Fn(usize) + Send + Sync {
    let (is_terminal, shown) = (io::stderr().is_terminal(), AtomicUsize::new(usize::MAX));
    move |percent| {
        let step = if is_terminal { percent } else { percent / 10 };
        if shown.swap(step, Ordering::Relaxed) != step {
            let start = if is_terminal { "\r" } else { "" };
            let end = if is_terminal && percent < 100 { "" } else { "\n" };
            write!(io::stderr(), "{start}pejl: {job}: {percent} %{end}").ok();
        }
    }
}
