//! The map beside mapterm, on one file and one view at 200×50.

use std::process::Command;

use crate::measure::*;
use crate::support::{PEJL, Pty, Site};

pub const ARROWS: [&str; 4] = ["\x1b[C", "\x1b[B", "\x1b[D", "\x1b[A"];
const PANS: usize = 60;
/// mapterm's zoom 14 at the equator, across 200 columns.
const ACROSS_AT_EQUATOR_M: f64 = 3_822.0;

/// A street map, and a point on it.
pub struct View {
    file: String,
    pub at: String,
    across_m: f64,
}

impl View {
    /// The built-in Helsinki, unless `MAP` and `AT` name another.
    pub fn chosen() -> Self {
        let helsinki = concat!(env!("CARGO_MANIFEST_DIR"), "/assets/map/helsinki.pmtiles");
        let file = std::fs::canonicalize(std::env::var("MAP").unwrap_or(helsinki.into())).unwrap();
        let at = std::env::var("AT").unwrap_or("60.1707,24.9440".into());
        let latitude: f64 = at.split(',').next().unwrap().parse().unwrap();
        let across_m = ACROSS_AT_EQUATOR_M * latitude.to_radians().cos();
        Self { file: file.display().to_string(), at, across_m }
    }

    pub fn settings(&self) -> String {
        format!("[map]\ntiles = {:?}\ncentre = {:?}\n", self.file, self.at)
    }

    pub fn in_mapterm(&self) -> Pty {
        let mut command = Command::new("mapterm");
        command.args([&self.file, "--at", &self.at, "-z", "14"]);
        on_a_wall(command)
    }
}

pub fn measure() {
    let view = View::chosen();
    let (View { file, at, .. }, across) = (&view, format!("{:.0}m", view.across_m));
    let ours =
        [PEJL, "where", at, "--map", "--size", "200x50", "--across", &across, "--tiles", file];
    let theirs = ["mapterm", file, "--at", at, "-z", "14", "--snapshot", "200x50"];
    let [ours_cold, theirs_cold] = race([&ours, &theirs], 21);
    compare("cold map", "ms", ours_cold.0, ("mapterm", theirs_cold.0));
    compare("its peak memory", "MiB", ours_cold.1, ("mapterm", theirs_cold.1));

    let site = Site::bare();
    site.write("pejl.toml", view.settings());
    let mut console = on_a_wall(site.command(&[]));
    console.wait_for("150 km across");
    // Each step zooms 1.6 times.
    console.press(&format!("m{}", "+".repeat((150e3 / view.across_m).log(1.6).round() as usize)));
    let ours = panned_frame_ms(console);
    let peer = view.in_mapterm();
    peer.wait_for("q quit");
    compare("panned frame, CPU", "ms", ours, ("mapterm", panned_frame_ms(peer)));
}

/// mapterm glides through several frames for each key, so frames are counted and not keys.
fn panned_frame_ms(mut program: Pty) -> f64 {
    let mut pan = |times: usize| {
        for arrow in ARROWS.iter().cycle().take(times) {
            program.press(arrow);
            pause(150);
        }
        (program.wait_until("output", |seen| Some(frames(&seen.bytes))), cpu_ms(program.pid()))
    };
    let (warm, done) = (pan(8), pan(PANS));
    (done.1 - warm.1) / (done.0 - warm.0) as f64
}
