//! Makes the pictures in `screenshots/` from the real binary.
//!
//! ```sh
//! cargo build --release && cargo run --release --example screenshots
//! ```

#![allow(clippy::unwrap_used, reason = "a tool that may stop at its first surprise")]

mod paint;
#[allow(dead_code, reason = "shared with the tests")]
#[path = "../../tests/binary/rig/pty.rs"]
mod pty;

use std::path::Path;
use std::process::Command;

use pty::Pty;

fn start(args: &[&str], cols: u16, rows: u16) -> Pty {
    let mut command =
        Command::new(std::env::current_exe().unwrap().parent().unwrap().with_file_name("pejl"));
    // No settings of the user's are found there.
    command.args(args).env("HOME", env!("CARGO_MANIFEST_DIR"));
    command.envs([("LANG", "C.UTF-8"), ("COLORTERM", "truecolor"), ("TZ", "Europe/Stockholm")]);
    Pty::start(&command, cols, rows)
}

/// Saves the first screen that shows all of these texts.
fn shoot(pty: &Pty, name: &str, texts: &[&str]) {
    let screen = pty.wait_until(name, |seen| {
        let (screen, contents) = (seen.screen().clone(), seen.screen().contents());
        texts.iter().all(|text| contents.contains(text)).then_some(screen)
    });
    paint::save(
        &screen,
        &Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("screenshots/{name}.png")),
    );
    println!("screenshots/{name}.png");
}

fn main() {
    let mut small = start(&["demo"], 80, 24);
    small.wait_for("NEW CALL");
    small.press("\rt");
    shoot(&small, "light", &["taken by", "overview map only", "of Vaxholm"]);
    small.press("tb");
    shoot(&small, "ascii", &["^ mast"]);
    drop(small);

    let mut wide = start(&["demo"], 140, 38);
    wide.wait_for("no number");
    wide.press("\r\t\r\t\r\x1b[A\x1b[Ah\x1b[B\x1b[B-");
    shoot(&wide, "console", &["attempt 1 of", "of Vaxholm", "overview map only"]);
    drop(wide);

    let streets = start(
        &["where", "60.1707", "24.9440", "--map", "--size", "120x34", "--across", "750m"],
        120,
        35,
    );
    shoot(&streets, "streets", &["OpenStreetMap"]);
}
