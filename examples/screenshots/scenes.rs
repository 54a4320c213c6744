//! What is done for each picture. A scene takes its cue from a hint or from the caller's words, which
//! come at a set time and stay the same when a panel is reworded.

use std::time::Duration;

use crate::alarms::{BETTER_FIX, HUNG_UP};
use crate::paint::paint;
use crate::program::{DOWN, ENTER, ESC, Home, Program, Size};
use crate::{animation, made_up_map};

/// Gives the file's bytes.
pub type Scene = fn(&Home) -> Vec<u8>;

pub const SCENES: [(&str, Scene); 13] = [
    ("demo.gif", demo),
    ("light.png", light),
    ("ascii.png", ascii),
    ("polygon.png", |home| shape(home, POLYGON_CUE)),
    ("ellipse.png", |home| shape(home, ELLIPSE_CUE)),
    ("arc.png", arc),
    ("streets.png", streets),
    ("crossing.png", |home| built_in(home, "crossing-arcs", "not going anywhere")),
    ("ecall.png", |home| built_in(home, "ecall", "We hit the barrier")),
    ("road.png", road),
    ("better.png", better),
    ("trainer.png", trainer),
    ("debrief.png", debrief),
];

const SMALL: Size = (80, 24);
const MEDIUM: Size = (120, 35);
const WIDE: Size = (132, 36);

/// An arc, a polygon and an ellipse in turn, each with a line of the caller's just after it.
const SHAPES: &str = include_str!("shapes.toml");
const ARC_CUE: &str = "has fallen";
const POLYGON_CUE: &str = "a yellow house";
const ELLIPSE_CUE: &str = "He is awake";

fn png(program: &Program, alarm: Option<&str>) -> Vec<u8> {
    paint(&program.screen(alarm)).png()
}

/// A newcomer follows the hints.
fn demo(home: &Home) -> Vec<u8> {
    let (mut desk, mut frames) = (home.start(&["demo"], MEDIUM), Vec::new());
    let mut frame = |desk: &Program, cue, alarm, seconds| {
        desk.wait_for(cue);
        frames.push((desk.screen(alarm), Duration::from_secs_f64(seconds)));
    };
    desk.take_call();
    frame(&desk, "in this arc", None, 3.5);
    frame(&desk, "A second mast", None, 3.0);
    frame(&desk, "Three masts", None, 3.0);
    desk.open("c");
    frame(&desk, "sets off", None, 3.0);
    desk.close(ESC);
    desk.wait_for(BETTER_FIX);
    desk.press("f");
    frame(&desk, "inside the arc", Some(BETTER_FIX), 4.0);
    frame(&desk, "has a street", Some(BETTER_FIX), 3.5);
    desk.press("f");
    frame(&desk, "has a street", Some(BETTER_FIX), 4.0);
    animation::gif(&Vec::from_iter(frames.iter().map(|(screen, time)| (paint(screen), *time))))
}

fn light(home: &Home) -> Vec<u8> {
    home.write("light.toml", "[desk]\ntheme = 'light'");
    png(&shapes(home, &["--config", "light.toml"], &[], SMALL, ARC_CUE), None)
}

fn ascii(home: &Home) -> Vec<u8> {
    png(&shapes(home, &[], &[("LANG", "C"), ("NO_COLOR", "1")], SMALL, ARC_CUE), None)
}

fn shape(home: &Home, cue: &str) -> Vec<u8> {
    png(&shapes(home, &[], &[], WIDE, cue), None)
}

fn arc(home: &Home) -> Vec<u8> {
    let mut desk = shapes(home, &[], &[], WIDE, ELLIPSE_CUE);
    desk.open("h");
    desk.press(DOWN);
    desk.press(DOWN);
    png(&desk, None)
}

fn shapes(home: &Home, args: &[&str], envs: &[(&str, &str)], size: Size, cue: &str) -> Program {
    home.write("shapes.toml", SHAPES);
    let mut command = home.command(args);
    command.args(["exercise", "run", "shapes.toml"]).envs(envs.iter().copied());
    let mut desk = Program::start(&command, size);
    desk.take_call();
    desk.wait_for(cue);
    desk
}

fn built_in(home: &Home, scenario: &str, cue: &str) -> Vec<u8> {
    let mut desk = home.start(&["exercise", "run", scenario], WIDE);
    desk.take_call();
    desk.wait_for(cue);
    png(&desk, None)
}

fn streets(home: &Home) -> Vec<u8> {
    let mut desk = home.start(&["exercise", "run", "helsinki"], WIDE);
    desk.take_call();
    desk.wait_for("There are trams");
    desk.press("f");
    png(&desk, None)
}

fn road(home: &Home) -> Vec<u8> {
    let tiles = made_up_map::write(home.path(), made_up_map::Schema::Shortbread);
    let [place, mast] = [[-3_010.0, 500.0], [-2_200.0, -1_700.0]]
        .map(made_up_map::degrees)
        .map(|[lat, lon]| format!("'{lat:.5}, {lon:.5}'"));
    home.write("map.toml", &format!("[map]\ntiles = {tiles:?}"));
    let call = "methods = ['arc']\nsays = ['0:04 A crash on the E4!']";
    home.write(
        "road.toml",
        &format!("repeat = 60\n[[call]]\nplace = {place}\nmast = {mast}\n{call}"),
    );
    let mut desk = home.start(&["--config", "map.toml", "exercise", "run", "road.toml"], WIDE);
    desk.take_call();
    desk.wait_for("A crash");
    desk.open("g");
    desk.press("e");
    desk.press("4");
    desk.wait_for("in the area");
    desk.close(ENTER);
    png(&desk, None)
}

fn better(home: &Home) -> Vec<u8> {
    let mut desk = home.start(&["exercise", "run", "better-fix"], WIDE);
    desk.take_call();
    desk.wait_for("My battery");
    desk.hand_over();
    desk.acknowledge(HUNG_UP);
    desk.wait_for(BETTER_FIX);
    png(&desk, Some(BETTER_FIX))
}

fn trainer(home: &Home) -> Vec<u8> {
    let (trainer, _trainees) = class(home);
    png(&trainer, Some("NOT TAKEN"))
}

fn debrief(home: &Home) -> Vec<u8> {
    let (mut trainer, [_hasty, mut patient, _idle]) = class(home);
    wait_for_second(&trainer, 36);
    patient.hand_over();
    trainer.press("q");
    trainer.press(ENTER);
    trainer.wait_for("Debrief:");
    png(&trainer, Some("too far"))
}

/// The trainer, and three trainees: one passes on the caller's wrong word, one waits, and one does nothing.
fn class(home: &Home) -> (Program, [Program; 3]) {
    let mut trainer =
        home.start(&["exercise", "lead", "boat-adrift", "--address", "127.0.0.1:0"], WIDE);
    let screen = trainer.wait_for("Nobody has joined");
    let join: Vec<&str> =
        screen.split_once("pejl ").unwrap().1.split_whitespace().take(4).collect();
    let [mut hasty, mut patient, idle] = ["Alex", "Kim", "Robin"].map(|name| {
        let trainee = home.start(&[&join[..], &["--name", name]].concat(), SMALL);
        trainee.wait_for("Waiting for the trainer");
        trainee
    });
    trainer.press(" ");
    hasty.take_call();
    patient.take_call();
    wait_for_second(&trainer, 6);
    hasty.open("y");
    hasty.press(ENTER);
    hasty.wait_for("– Just outside Stavsnäs");
    for keys in ["g", "Stavsnäs", ENTER, "k", ENTER] {
        hasty.press(keys);
    }
    hasty.wait_for("Caller's word");
    hasty.hand_over();
    (trainer, [hasty, patient, idle])
}

/// By the trainer's clock, within the first minute.
fn wait_for_second(trainer: &Program, second: u8) {
    let has_come = |screen: &str| (second..60).any(|it| screen.contains(&format!("0:{it:02} /")));
    trainer.wait_until("the clock", has_come);
}
