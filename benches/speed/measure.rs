//! Measuring whole programs, on Linux with GNU time.

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use crate::support::Pty;

/// Both Pejl and mapterm end a frame by hiding the cursor.
const FRAME_END: &[u8] = b"\x1b[?25l";

pub fn median(values: Vec<f64>) -> f64 {
    percentile(values, 50)
}

pub fn percentile(mut values: Vec<f64>, percent: usize) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() * percent / 100]
}

pub fn ms(time: Duration) -> f64 {
    time.as_secs_f64() * 1e3
}

/// A pause that is part of the load: between two calls, or two keys.
pub fn pause(ms: u64) {
    std::thread::sleep(Duration::from_millis(ms));
}

/// In a terminal of 200×50 with true colour.
pub fn on_a_wall(mut command: Command) -> Pty {
    command.env("PATH", std::env::var("PATH").unwrap());
    command.envs([("LANG", "C.UTF-8"), ("COLORTERM", "truecolor"), ("TERM", "xterm-256color")]);
    Pty::start(&command, 200, 50)
}

pub fn bytes_drawn(program: &Pty) -> usize {
    program.wait_until("output", |seen| Some(seen.bytes.len()))
}

/// How many frames there are in some output. One that changes little is only a clock's.
pub fn frames(bytes: &[u8]) -> usize {
    let mut start = 0;
    let ends = memchr::memmem::find_iter(bytes, FRAME_END);
    ends.filter(|end| end - std::mem::replace(&mut start, *end) > 2_000).count()
}

/// When a frame was whole, among the bytes from `start` on.
pub fn next_frame(program: &Pty, start: usize) -> Instant {
    program.wait_until("a frame", |seen| (frames(&seen.bytes[start..]) > 0).then_some(seen.latest))
}

/// When the screen came to show the text.
pub fn shown(program: &Pty, text: &str) -> Instant {
    program.wait_until(text, |seen| seen.screen().contents().contains(text).then_some(seen.latest))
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
    (ms(started.elapsed()), said.lines().last().unwrap().parse::<f64>().unwrap() / 1024.0)
}

/// What all of a process's threads have used so far.
pub fn cpu_ms(pid: u32) -> f64 {
    let threads = std::fs::read_dir(format!("/proc/{pid}/task")).unwrap().flatten();
    let used =
        threads.filter_map(|thread| std::fs::read_to_string(thread.path().join("schedstat")).ok());
    used.map(|figures| figures.split(' ').next().unwrap().parse::<f64>().unwrap() / 1e6).sum()
}

/// `VmRSS` is what it holds now, and `VmHWM` its peak.
pub fn memory_mib(pid: u32, field: &str) -> f64 {
    let status = std::fs::read_to_string(format!("/proc/{pid}/status")).unwrap();
    let line = status.lines().find(|line| line.starts_with(field)).unwrap();
    line.split_whitespace().nth(1).unwrap().parse::<f64>().unwrap() / 1024.0
}

pub fn open_files(pid: u32) -> f64 {
    std::fs::read_dir(format!("/proc/{pid}/fd")).unwrap().count() as f64
}

pub fn compare(what: &str, unit: &str, ours: f64, (name, theirs): (&str, f64)) {
    let (ratio, way) =
        if ours < theirs { (theirs / ours, "less") } else { (ours / theirs, "more") };
    println!(
        "  {what:<34} {ours:>9.2} {unit:<5} {name:>16} {theirs:>9.2}   {ratio:.1} times {way}"
    );
}
