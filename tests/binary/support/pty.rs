//! A program in a pseudo-terminal, and the screen that it has drawn.

use std::io::{Read, Write};
use std::num::NonZeroU16;
use std::process::Command;
use std::sync::{Arc, Condvar, Mutex};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

/// Only a failing test ever waits this long.
const PATIENCE: Duration = Duration::from_secs(90);

pub struct Pty {
    child: Box<dyn Child + Send + Sync>,
    master: Mutex<Box<dyn MasterPty + Send>>,
    keys: Mutex<Box<dyn Write + Send>>,
    seen: Arc<(Mutex<Seen>, Condvar)>,
}

pub struct Seen {
    parser: vt100::Parser,
    /// How many of the bytes the parser has had.
    parsed: usize,
    pub bytes: Vec<u8>,
    /// When the latest of them came.
    pub latest: Instant,
}

impl Seen {
    /// Parses only when asked, and only whole frames, so that no half-drawn screen is judged.
    pub fn screen(&mut self) -> &vt100::Screen {
        let last =
            |mark: &[u8]| self.bytes[self.parsed..].windows(mark.len()).rposition(|it| it == mark);
        let open_frame = last(b"\x1b[?2026h").filter(|begun| Some(*begun) > last(b"\x1b[?2026l"));
        let end = open_frame.map_or(self.bytes.len(), |begun| self.parsed + begun);
        self.parser.process(&self.bytes[self.parsed..end]);
        self.parsed = end;
        self.parser.screen()
    }
}

impl Pty {
    pub fn start(command: &Command, cols: u16, rows: u16) -> Self {
        let pair =
            native_pty_system().openpty(PtySize { rows, cols, ..PtySize::default() }).unwrap();
        let mut builder = CommandBuilder::new(command.get_program());
        builder.args(command.get_args());
        builder.env_clear();
        command.get_envs().for_each(|(name, value)| builder.env(name, value.unwrap_or_default()));
        builder.cwd(command.get_current_dir().unwrap_or(".".as_ref()));
        let child = pair.slave.spawn_command(builder).unwrap();

        let [rows, cols] = [rows, cols].map(|cells| NonZeroU16::new(cells).unwrap());
        let seen = Seen {
            parser: vt100::Parser::new(rows, cols, 0),
            parsed: 0,
            bytes: Vec::new(),
            latest: Instant::now(),
        };
        let seen = Arc::new((Mutex::new(seen), Condvar::new()));
        let (mut output, shared) = (pair.master.try_clone_reader().unwrap(), Arc::clone(&seen));
        std::thread::spawn(move || {
            let mut chunk = vec![0; 1 << 16];
            while let Ok(length @ 1..) = output.read(&mut chunk) {
                let (came, mut seen) =
                    (Instant::now(), shared.0.lock().unwrap_or_else(|it| it.into_inner()));
                seen.bytes.extend(&chunk[..length]);
                seen.latest = came;
                shared.1.notify_all();
            }
        });
        Self {
            child,
            keys: pair.master.take_writer().unwrap().into(),
            master: pair.master.into(),
            seen,
        }
    }

    pub fn press(&mut self, keys: &str) {
        self.keys.get_mut().unwrap().write_all(keys.as_bytes()).unwrap();
    }

    pub fn resize(&self, cols: u16, rows: u16) {
        let mut seen = self.seen.0.lock().unwrap();
        seen.screen();
        seen.parser
            .screen_mut()
            .set_size(NonZeroU16::new(rows).unwrap(), NonZeroU16::new(cols).unwrap());
        self.master.lock().unwrap().resize(PtySize { rows, cols, ..PtySize::default() }).unwrap();
    }

    pub fn wait_until<T>(
        &self,
        what: &str,
        mut condition: impl FnMut(&mut Seen) -> Option<T>,
    ) -> T {
        let (deadline, mut seen) = (Instant::now() + PATIENCE, self.seen.0.lock().unwrap());
        loop {
            if let Some(found) = condition(&mut seen) {
                return found;
            }
            assert!(Instant::now() < deadline, "never saw {what}:\n{}", seen.screen().contents());
            seen = self.seen.1.wait_timeout(seen, Duration::from_secs(1)).unwrap().0;
        }
    }

    /// The whole screen, once it shows the text.
    pub fn wait_for(&self, text: &str) -> String {
        self.wait_until(text, |seen| Some(seen.screen().contents()).filter(|it| it.contains(text)))
    }

    pub fn pid(&self) -> u32 {
        self.child.process_id().unwrap()
    }

    pub fn exit_status(&mut self) -> u32 {
        eventually("the exit", || self.child.try_wait().unwrap()).exit_code()
    }

    /// Line editing is back, the shell's own screen and cursor are shown, and the mouse is free.
    pub fn assert_restored(&self) {
        self.wait_until("a restored terminal", |seen| {
            let screen = seen.screen();
            let is_free = screen.mouse_protocol_mode() == vt100::MouseProtocolMode::None;
            (is_free
                && !screen.alternate_screen()
                && !screen.hide_cursor()
                && !screen.bracketed_paste())
            .then_some(())
        });
        let modes = format!("{:?}", self.master.lock().unwrap().get_termios().unwrap().local_flags);
        assert!(modes.contains("ICANON") && modes.contains("ISIG"), "{modes}");
    }
}

impl Drop for Pty {
    fn drop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            self.child.kill().ok();
            self.child.wait().ok();
        }
    }
}

/// Polls for what gives no signal when it happens.
pub fn eventually<T>(what: &str, mut condition: impl FnMut() -> Option<T>) -> T {
    let deadline = Instant::now() + PATIENCE;
    loop {
        if let Some(found) = condition() {
            return found;
        }
        assert!(Instant::now() < deadline, "never saw {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
}
