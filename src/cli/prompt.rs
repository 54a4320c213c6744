//! A question to whoever is at the terminal.

use std::io::{self, BufRead, IsTerminal, Read, Write};

use crate::text;

const MAX_BYTES: u64 = 4_096;

/// `None` in a script, where nobody can answer.
pub fn ask(question: &str) -> io::Result<Option<String>> {
    if !io::stdin().is_terminal() || !io::stderr().is_terminal() {
        return Ok(None);
    }
    write!(io::stderr(), "{question} ")?;
    let mut line = Vec::new();
    io::stdin().lock().take(MAX_BYTES).read_until(b'\n', &mut line)?;
    Ok(Some(text::decode(&line).unwrap_or_default().trim().into()))
}
