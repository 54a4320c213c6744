//! Measuring whole programs, on Linux with GNU time.

#![allow(dead_code, reason = "each benchmark uses a part")]

#[path = "../../tests/binary/rig/packets.rs"]
pub mod packets;
#[path = "../../tests/binary/rig/pty.rs"]
pub mod pty;

use std::process::{Command, Stdio};
use std::time::Instant;

pub const PEJL: &str = env!("CARGO_BIN_EXE_pejl");

/// The arguments after `--`, without those that cargo adds.
pub fn arguments() -> Vec<String> {
    std::env::args().skip(1).filter(|argument| argument != "--bench").collect()
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// Runs two commands in turn, and gives each one's median milliseconds and peak MiB.
pub fn race(commands: [&[&str]; 2], rounds: usize) -> [(f64, f64); 2] {
    let runs: Vec<[(f64, f64); 2]> = (0..rounds).map(|_| commands.map(run)).collect();
    [0, 1].map(|who| {
        (
            median(runs.iter().map(|run| run[who].0).collect()),
            median(runs.iter().map(|run| run[who].1).collect()),
        )
    })
}

/// Milliseconds and peak MiB.
pub fn run(command: &[&str]) -> (f64, f64) {
    let started = Instant::now();
    let output = Command::new("/usr/bin/time")
        .args(["-f", "%M"])
        .args(command)
        .stdout(Stdio::null())
        .output()
        .unwrap();
    let said = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{command:?}: {said}");
    (
        started.elapsed().as_secs_f64() * 1e3,
        said.lines().last().unwrap().parse::<f64>().unwrap() / 1024.0,
    )
}

/// What all of a process's threads have used so far.
pub fn cpu_ms(pid: u32) -> f64 {
    let threads = std::fs::read_dir(format!("/proc/{pid}/task")).unwrap().flatten();
    let used =
        threads.filter_map(|thread| std::fs::read_to_string(thread.path().join("schedstat")).ok());
    used.map(|figures| figures.split(' ').next().unwrap().parse::<f64>().unwrap() / 1e6).sum()
}

pub fn report(what: &str, unit: &str, ours: f64, peer: (&str, f64)) {
    println!(
        "{what:<28} pejl {ours:>8.1} {unit:<4} {} {:>8.1} {unit:<4} ratio {:.1}",
        peer.0,
        peer.1,
        peer.1 / ours
    );
}
