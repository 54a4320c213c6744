//! Makes the pictures in `screenshots/` from the real binary.
//!
//! ```sh
//! cargo build --release && cargo run --release --example screenshots
//! ```

#![allow(clippy::unwrap_used, reason = "a tool that may stop at its first surprise")]

#[allow(dead_code, reason = "shared with the tests")]
#[path = "../../src/map/samples.rs"]
mod made_up_map;
mod paint;
#[allow(dead_code, reason = "shared with the tests")]
#[path = "../../tests/binary/support/pty.rs"]
mod pty;

use std::path::Path;
use std::process::Command;

use pty::Pty;

const SMALL: (u16, u16) = (80, 24);
const WIDE: (u16, u16) = (140, 38);

/// Each program has the same empty home, so no settings of the user's are found.
fn start(home: &Path, args: &[&str], (cols, rows): (u16, u16)) -> Pty {
    let mut command =
        Command::new(std::env::current_exe().unwrap().parent().unwrap().with_file_name("pejl"));
    command.args(args).env("HOME", home);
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
    let home = tempfile::tempdir().unwrap();
    looks(home.path());
    shapes(home.path());
    streets(home.path());
    road(home.path());
    crossing(home.path());
    better(home.path());
    ecall(home.path());
    class(home.path());
}

fn looks(home: &Path) {
    let mut desk = start(home, &["demo"], SMALL);
    desk.wait_for("NEW CALL");
    desk.press("\rt");
    shoot(&desk, "light", &["taken by", "overview map only", "of Vaxholm"]);
    desk.press("ttb");
    shoot(&desk, "ascii", &["^ mast"]);
}

fn shapes(home: &Path) {
    let mut desk = start(home, &["demo"], WIDE);
    desk.wait_for("no number");
    desk.press("\r\t\r\t\r\x1b[A\x1b[A");
    desk.wait_for("Ellipse");
    shoot(&desk, "ellipse", &["Ellipse", "Vaxholm", "Municipality"]);
    desk.press("h\x1b[B");
    shoot(&desk, "polygon", &["Polygon", "Municipality"]);
    desk.press("\x1b[B-");
    shoot(&desk, "arc", &["from the mast", "of Vaxholm", "overview map only"]);
}

fn ecall(home: &Path) {
    let mut desk = start(home, &["exercise", "run", "ecall"], WIDE);
    desk.wait_for("NEW CALL");
    desk.press("\r");
    shoot(&desk, "ecall", &["taken by", "came from", "Network, fix"]);
}

fn streets(home: &Path) {
    let mut desk = start(home, &["exercise", "run", "helsinki"], WIDE);
    desk.wait_for("NEW CALL");
    desk.press("\r");
    shoot(&desk, "streets", &["Streets:", "Phone's own GPS", "agree"]);
}

fn road(home: &Path) {
    let tiles = made_up_map::write(home, made_up_map::Schema::Shortbread);
    let [place, mast] = [[-3_010.0, 500.0], [-2_200.0, -1_700.0]]
        .map(made_up_map::degrees)
        .map(|[lat, lon]| format!("'{lat:.5}, {lon:.5}'"));
    let [settings, scenario] = [
        ("road-settings.toml", format!("[map]\ntiles = {tiles:?}")),
        ("road.toml", format!("[[call]]\nplace = {place}\nmast = {mast}\nmethods = ['arc']\nsays = ['A crash on the E4!']")),
    ]
    .map(|(name, text)| {
        std::fs::write(home.join(name), text).unwrap();
        home.join(name).display().to_string()
    });
    let mut desk = start(home, &["--config", &settings, "exercise", "run", &scenario], WIDE);
    desk.wait_for("NEW CALL");
    desk.press("\r");
    desk.wait_for("Roads:");
    desk.press("ge4");
    desk.wait_for("in the area");
    desk.press("\r");
    shoot(&desk, "road", &["@ E4", "of it in the area", "[274]"]);
}

fn crossing(home: &Path) {
    let mut desk = start(home, &["exercise", "run", "crossing-arcs"], WIDE);
    desk.wait_for("NEW CALL");
    desk.press("\r");
    shoot(&desk, "crossing", &["from 3 masts", "Municipality", "overview map only"]);
}

fn better(home: &Path) {
    let mut desk = start(home, &["exercise", "run", "better-fix"], WIDE);
    desk.wait_for("from the mast");
    desk.press("\rcc");
    desk.wait_for("HUNG UP");
    desk.press("\r");
    shoot(&desk, "better", &["BETTER FIX", "Municipality", "overview map only"]);
}

fn class(home: &Path) {
    let mut trainer =
        start(home, &["exercise", "lead", "boat-adrift", "--address", "127.0.0.1:0"], WIDE);
    let screen = trainer.wait_for("Nobody has joined");
    let join: Vec<&str> =
        screen.split_once("pejl ").unwrap().1.split_whitespace().take(4).collect();
    let [mut hasty, mut patient, _idle] = ["Alex", "Kim", "Robin"].map(|name| {
        let trainee = start(home, &[&join[..], &["--name", name]].concat(), SMALL);
        trainee.wait_for("Waiting for the trainer");
        trainee
    });
    trainer.press(" ");
    hasty.wait_for("from the mast");
    hasty.press("\rcc");
    patient.press("\r");
    shoot(&trainer, "trainer", &["0:12 /", "handed over"]);
    patient.wait_for("Ellipse");
    patient.press("cc");
    trainer.wait_for("0:40 /");
    trainer.press("qy");
    shoot(&trainer, "debrief", &["From the handed-over X", "Djurö"]);
}
