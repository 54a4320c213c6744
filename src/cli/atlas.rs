//! The map for a command, which says so if it has to wait for the street map's index.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::map::{Atlas, MapFiles};
use crate::text;

/// On standard error: one line that is redrawn at a terminal, and one for each tenth in a log.
pub fn atlas(files: MapFiles) -> Atlas {
    let name = text::clean(
        &files
            .tiles
            .as_deref()
            .and_then(|path| path.file_name())
            .unwrap_or_default()
            .to_string_lossy(),
    );
    let logged = AtomicUsize::new(usize::MAX);
    Atlas::new(files).with_progress(move |percent| {
        let (mut out, line) =
            (io::stderr(), format!("pejl: indexing the names in {name}, once: {percent} %"));
        match out.is_terminal() {
            true => write!(out, "\r{line}{}", if percent == 100 { "\n" } else { "" }).ok(),
            false if logged.swap(percent / 10, Ordering::Relaxed) != percent / 10 => {
                writeln!(out, "{line}").ok()
            }
            false => None,
        };
    })
}
