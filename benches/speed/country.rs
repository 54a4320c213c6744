//! A street map of Sweden's size: its index, its search, and what its size costs the start.

use std::path::Path;
use std::time::Instant;

use crate::made_up_country::{self, CITY, SMALL, WHOLE};
use crate::measure::*;
use crate::support::*;

/// Each is typed a key at a time. The commonest starts, a slip, an address, and the longest road.
const TYPED: [&str; 8] = [
    "storgatan 12",
    "strogatan 7",
    "storlillvägen",
    "björksjön",
    "kyrka",
    "väg 274",
    "e4",
    "kyrka vid uppsala",
];
const SEARCHES: usize = 3;

pub fn measure() {
    let [whole, small] = [("whole", WHOLE), ("small", SMALL)].map(|(name, tiles)| {
        // It is kept between runs, since it takes minutes to make.
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}.pmtiles"));
        if !path.exists() {
            made_up_country::write(&path.with_extension("part"), tiles);
            std::fs::rename(path.with_extension("part"), &path).unwrap();
        }
        path.display().to_string()
    });
    let megabytes = |path: &str| std::fs::metadata(path).unwrap().len() as f64 / 1e6;
    std::fs::remove_file(format!("{whole}.names")).ok();
    let (index_ms, index_mib) = run(&[PEJL, "where", "Storgatan", "--tiles", &whole]);
    compare("building the index", "s", index_ms / 1e3, ("the limit", 300.0));
    compare("its peak memory", "MiB", index_mib, ("the limit", 512.0));
    compare("its size", "MB", megabytes(&format!("{whole}.names")), ("the map", megabytes(&whole)));
    run(&[PEJL, "where", "Storgatan", "--tiles", &small]);

    let [lat, lon] = made_up_country::corner(CITY);
    let at = format!("{lat:.5},{lon:.5}");
    let cold = |file| {
        [PEJL, "where", &at, "--map", "--size", "200x50", "--across", "1950m", "--tiles", file]
    };
    let [ours, on_small] = race([&cold(&whole), &cold(&small)], 21);
    compare("cold map", "ms", ours.0, ("the small file", on_small.0));
    let theirs = ["mapterm", &whole, "--at", &at, "-z", "14", "--snapshot", "200x50"];
    let [ours, theirs] = race([&cold(&whole), &theirs], 21);
    compare("cold map", "ms", ours.0, ("mapterm", theirs.0));

    let network = Network::start();
    let sites = [&whole, &small]
        .map(|file| Site::with(&network, &format!("[map]\ntiles = {file:?}\ncentre = {at:?}")));
    let first_frame = |site: &Site| {
        let (started, console) = (Instant::now(), on_a_wall(site.command(&[])));
        ms(shown(&console, "q quit") - started)
    };
    let (ours, on_small) =
        (0..21).map(|_| (first_frame(&sites[0]), first_frame(&sites[1]))).unzip();
    compare("first frame", "ms", median(ours), ("the small file", median(on_small)));

    network.delegate(move |asked| asked.answer_with(&circle_at(lat, lon, 1_500)));
    let times: Vec<f64> = (0..SEARCHES).flat_map(|_| searches(&sites[0])).collect();
    compare("search, key to readings", "ms", median(times.clone()), ("a 60 Hz frame", 16.7));
    compare("its 95th percentile", "ms", percentile(times.clone(), 95), ("a 60 Hz frame", 16.7));
    compare("its slowest", "ms", times.into_iter().fold(0.0, f64::max), ("a 60 Hz frame", 16.7));
}

/// From each key to the last that it changes in a new console of 80×24, with a call in the city.
fn searches(site: &Site) -> Vec<f64> {
    site.write("pejl.log", "");
    let (mut console, address) = site.console();
    post(&address, CALL);
    console.wait_for("±1.5 km");
    console.press("g");
    let mut times = Vec::new();
    for typed in TYPED {
        console.press("\x15");
        pause(300);
        for key in typed.chars() {
            let pressed = Instant::now();
            console.press(&key.to_string());
            times.push(ms(last_change(&console, pressed) - pressed));
        }
        console.wait_for("the area");
    }
    times
}

/// Watches the dialog, and not the clocks round it, until it has long been still.
fn last_change(console: &Pty, pressed: Instant) -> Instant {
    let (mut shown, mut changed) = (String::new(), pressed);
    while pressed.elapsed().as_millis() < 150 {
        let (screen, latest) =
            console.wait_until("output", |seen| Some((seen.screen().contents(), seen.latest)));
        let dialog: String =
            screen.lines().skip_while(|line| !line.contains("Check a place")).take(12).collect();
        if dialog != shown {
            (shown, changed) = (dialog, latest.max(pressed));
        }
        pause(1);
    }
    changed
}
