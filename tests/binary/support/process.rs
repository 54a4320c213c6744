//! A program that runs beside a test.

use std::process::{Child, Command, Stdio};

use super::eventually;

/// It is asked to stop when the test ends, so that it stops its own children too.
pub struct Process(Child);

impl Process {
    pub fn start(command: &mut Command) -> Self {
        Self(command.stdin(Stdio::null()).stdout(Stdio::null()).spawn().unwrap())
    }

    pub fn pid(&self) -> u32 {
        self.0.id()
    }

    /// With no chance to tidy up.
    pub fn kill(&mut self) {
        self.0.kill().unwrap();
        self.0.wait().unwrap();
    }

    /// As a service manager does. Gives the exit status.
    pub fn stop(&mut self) -> Option<i32> {
        self.signal("TERM");
        self.0.wait().unwrap().code()
    }

    /// Until it is sent `CONT`. Its threads run on for a while after the signal, so this waits for them.
    pub fn freeze(&self) {
        self.signal("STOP");
        eventually("every thread to stop", || {
            let mut threads = std::fs::read_dir(format!("/proc/{}/task", self.pid())).unwrap();
            let is_stopped = |thread: std::fs::DirEntry| {
                let status = std::fs::read_to_string(thread.path().join("status"));
                status.is_ok_and(|it| it.contains("T (stopped)"))
            };
            threads.all(|thread| thread.is_ok_and(is_stopped)).then_some(())
        });
    }

    pub fn signal(&self, name: &str) {
        Command::new("sh").args(["-c", &format!("kill -{name} {}", self.pid())]).status().ok();
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        if let Ok(None) = self.0.try_wait() {
            self.signal("TERM");
            self.signal("CONT");
            self.0.wait().ok();
        }
    }
}
