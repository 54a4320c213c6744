//! Runs Pejl in a pseudo-terminal, and works it at a person's pace.

use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use tempfile::TempDir;
use vt100::Screen;

use crate::alarms::{self, NEW_CALL};
use crate::pty::Pty;

pub const ENTER: &str = "\r";
pub const ESC: &str = "\x1b";
pub const DOWN: &str = "\x1b[B";

/// While a dialog or the history has the keys, the key bar names this one.
const WAY_BACK: &str = "Esc";
const LOADING: &str = "loading the map";
/// Streets and names are loaded after the coast, and nothing on the screen says when they are done.
const SETTLING: Duration = Duration::from_millis(1_500);
/// Keys that come faster may be taken for stray typing.
const BETWEEN_KEYS: Duration = Duration::from_millis(700);

/// Columns and rows.
pub type Size = (u16, u16);

/// An empty home and working folder, so that no settings of the user's are found.
pub struct Home(TempDir);

impl Home {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, text: &str) {
        std::fs::write(self.path().join(name), text).unwrap();
    }

    pub fn command(&self, args: &[&str]) -> Command {
        let examples = std::env::current_exe().unwrap().parent().unwrap().to_owned();
        let mut command = Command::new(examples.with_file_name("pejl"));
        command.args(args).current_dir(self.path()).env("HOME", self.path());
        command.envs([("LANG", "C.UTF-8"), ("COLORTERM", "truecolor"), ("TZ", "Europe/Stockholm")]);
        command
    }

    pub fn start(&self, args: &[&str], size: Size) -> Program {
        Program::start(&self.command(args), size)
    }
}

pub struct Program(Pty);

impl Program {
    pub fn start(command: &Command, (cols, rows): Size) -> Self {
        Self(Pty::start(command, cols, rows))
    }

    /// The whole screen, once it shows the text.
    pub fn wait_for(&self, text: &str) -> String {
        self.0.wait_for(text)
    }

    pub fn wait_until(&self, what: &str, is_so: impl Fn(&str) -> bool) {
        self.0.wait_until(what, |seen| is_so(&seen.screen().contents()).then_some(()));
    }

    pub fn press(&mut self, key: &str) {
        std::thread::sleep(BETWEEN_KEYS);
        self.0.press(key);
    }

    /// Waits for the alert, and clears it with Enter.
    pub fn acknowledge(&mut self, alert: &str) {
        self.wait_for(alert);
        self.press(ENTER);
        self.wait_until("the alert go", |screen| !screen.contains(alert));
    }

    pub fn take_call(&mut self) {
        self.acknowledge(NEW_CALL);
    }

    /// For a key that opens a dialog or the history.
    pub fn open(&mut self, key: &str) {
        self.press(key);
        self.wait_until("a dialog open", has_dialog);
    }

    pub fn close(&mut self, key: &str) {
        self.press(key);
        self.wait_until("the dialog close", |screen| !has_dialog(screen));
    }

    pub fn hand_over(&mut self) {
        self.open("c");
        self.close(ESC);
    }

    /// Once the map has loaded. It must show the intended alarm, and no other.
    pub fn screen(&self, intended: Option<&str>) -> Screen {
        let mut since = Instant::now();
        let screen = self.0.wait_until("the map", |seen| {
            if seen.screen().contents().contains(LOADING) {
                since = Instant::now();
            }
            (since.elapsed() >= SETTLING).then(|| seen.screen().clone())
        });
        alarms::assert_only(intended, &screen);
        screen
    }
}

fn has_dialog(screen: &str) -> bool {
    screen.lines().last().is_some_and(|key_bar| key_bar.contains(WAY_BACK))
}
