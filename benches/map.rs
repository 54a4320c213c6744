//! The map beside mapterm, on one file and one view at 200×50. `docs/speed.md` has the method.
//!
//! ```sh
//! cargo bench --bench map -- [FILE.pmtiles LAT,LON]
//! ```

#![allow(clippy::unwrap_used, reason = "a tool that may stop at its first surprise")]

mod support;

use std::process::Command;
use std::time::Duration;

use support::pty::Pty;
use support::{PEJL, cpu_ms, race, report};

const PANS: usize = 60;
/// mapterm's zoom 14 at the equator, across 200 columns.
const ACROSS_AT_EQUATOR_M: f64 = 3_822.0;

fn main() {
    let built_in =
        [concat!(env!("CARGO_MANIFEST_DIR"), "/assets/map/helsinki.pmtiles"), "60.1707,24.9440"];
    let [file, at] = support::arguments().try_into().unwrap_or(built_in.map(String::from));
    let file = std::fs::canonicalize(file).unwrap().display().to_string();
    let across_m = ACROSS_AT_EQUATOR_M
        * at.split(',').next().unwrap().parse::<f64>().unwrap().to_radians().cos();

    let across = format!("{across_m:.0}m");
    let ours =
        [PEJL, "where", &at, "--map", "--size", "200x50", "--across", &across, "--tiles", &file];
    let theirs = ["mapterm", &file, "--at", &at, "-z", "14", "--snapshot", "200x50"];
    let [ours_cold, theirs_cold] = race([&ours, &theirs], 21);
    report("cold map", "ms", ours_cold.0, ("mapterm", theirs_cold.0));
    report("its peak memory", "MiB", ours_cold.1, ("mapterm", theirs_cold.1));

    let home = tempfile::tempdir().unwrap();
    let settings = home.path().join("pejl.toml");
    std::fs::write(&settings, format!("[map]\ntiles = {file:?}\ncentre = {at:?}")).unwrap();
    let start = |command: &[&str]| {
        let mut program = Command::new(command[0]);
        program
            .args(&command[1..])
            .env("HOME", home.path())
            .env("PATH", std::env::var("PATH").unwrap());
        Pty::start(
            program.envs([
                ("LANG", "C.UTF-8"),
                ("COLORTERM", "truecolor"),
                ("TERM", "xterm-256color"),
            ]),
            200,
            50,
        )
    };
    let mut console = start(&[PEJL, "--config", settings.to_str().unwrap()]);
    console.wait_for("150 km across");
    // Each step zooms 1.6 times.
    console.press(&format!("m{}", "+".repeat((150e3 / across_m).log(1.6).round() as usize)));
    let ours = panned_frame_ms(console);
    let peer = start(&theirs[..6]);
    peer.wait_for("q quit");
    report("panned frame, CPU", "ms", ours, ("mapterm", panned_frame_ms(peer)));
}

/// mapterm glides through several frames for each key, so frames are counted and not keys.
fn panned_frame_ms(mut program: Pty) -> f64 {
    let pan = |program: &mut Pty, times: usize| {
        for arrow in ["\x1b[C", "\x1b[B", "\x1b[D", "\x1b[A"].iter().cycle().take(times) {
            program.press(arrow);
            std::thread::sleep(Duration::from_millis(150));
        }
        // Both programs end a frame by hiding the cursor. One that changes little is no pan.
        let count = |bytes: &[u8]| {
            String::from_utf8_lossy(bytes)
                .split("\x1b[?25l")
                .filter(|frame| frame.len() > 2_000)
                .count()
        };
        (program.wait_until("output", |seen| Some(count(&seen.bytes))), cpu_ms(program.pid()))
    };
    let (warm, done) = (pan(&mut program, 8), pan(&mut program, PANS));
    (done.1 - warm.1) / (done.0 - warm.0) as f64
}
