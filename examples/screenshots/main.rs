//! Makes the pictures in `screenshots/` from the real binary: all of them, or those that are named.
//!
//! ```sh
//! cargo build --release && cargo run --release --example screenshots
//! cargo run --release --example screenshots -- demo arc
//! ```

#![allow(clippy::unwrap_used, reason = "a tool that may stop at its first surprise")]

mod alarms;
mod animation;
#[allow(dead_code, reason = "shared with the tests")]
#[path = "../../src/map/samples.rs"]
mod made_up_map;
mod paint;
mod program;
#[allow(dead_code, reason = "shared with the tests")]
#[path = "../../tests/binary/support/pty.rs"]
mod pty;
mod scenes;

use std::path::Path;
use std::process::ExitCode;
use std::thread;

use program::Home;
use scenes::{SCENES, Scene};

fn main() -> ExitCode {
    let named: Vec<String> = std::env::args().skip(1).collect();
    let names = SCENES.map(|(file, _)| name_of(file));
    if let Some(unknown) = named.iter().find(|name| !names.contains(&name.as_str())) {
        eprintln!("no picture is called {unknown}; there are {}", names.join(", "));
        return ExitCode::FAILURE;
    }
    let is_wanted = |file| named.is_empty() || named.iter().any(|name| name == name_of(file));
    let start = |(file, scene): (&'static str, Scene)| {
        let thread = thread::Builder::new().name(file.into());
        (file, thread.spawn(move || make(file, scene)).unwrap())
    };
    let running: Vec<_> = SCENES.into_iter().filter(|it| is_wanted(it.0)).map(start).collect();
    let failed: Vec<_> =
        running.into_iter().filter_map(|(file, it)| it.join().is_err().then_some(file)).collect();
    if failed.is_empty() {
        return ExitCode::SUCCESS;
    }
    eprintln!("not made: {}", failed.join(", "));
    ExitCode::FAILURE
}

fn name_of(file: &str) -> &str {
    file.split_once('.').map_or(file, |(name, _)| name)
}

fn make(file: &str, scene: Scene) {
    let bytes = scene(&Home::new());
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("screenshots");
    std::fs::write(folder.join(file), &bytes).unwrap();
    println!("screenshots/{file}  {} KiB", bytes.len().div_ceil(1024));
}
