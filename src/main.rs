//! Pejl: the terminal console on which a 112 operator finds a caller.
//!
//! `docs/architecture.md` says how these modules fit together.

mod app;
mod call;
mod cli;
mod clock;
mod config;
mod console;
mod desk;
mod engine;
mod exercise;
mod files;
mod hall;
mod journal;
mod link;
mod map;
mod map_download;
#[cfg(test)]
#[allow(dead_code, reason = "shared with the tests of the binary")]
#[path = "../tests/binary/support/packets/mod.rs"]
mod packets;
mod pages;
mod position;
mod protocol;
#[cfg(test)]
#[cfg(unix)]
#[allow(dead_code, reason = "shared with the tests of the binary")]
#[path = "../tests/binary/support/pty.rs"]
mod pty;
#[cfg(test)]
#[allow(dead_code, reason = "shared with the tests of the binary")]
#[path = "../tests/binary/support/range_server.rs"]
mod range_server;
mod sync;
mod text;

fn main() -> std::process::ExitCode {
    cli::main()
}
