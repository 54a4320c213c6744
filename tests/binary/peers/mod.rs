//! Pejl beside other people's programs. `.ci/run` installs them and runs these.

mod proj;
mod sip;
mod tshark;

use std::process::{Child, Command, Stdio};

/// A program that is asked to stop when the test ends, so that it stops its own children too.
pub struct Peer(Child);

impl Peer {
    pub fn start(command: &mut Command) -> Self {
        Self(command.stdin(Stdio::null()).stdout(Stdio::null()).spawn().unwrap())
    }
}

impl Drop for Peer {
    fn drop(&mut self) {
        if let Ok(None) = self.0.try_wait() {
            Command::new("sh").args(["-c", &format!("kill {}", self.0.id())]).status().ok();
            self.0.wait().ok();
        }
    }
}
