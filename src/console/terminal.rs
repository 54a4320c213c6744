//! The real terminal: takes it over, runs the console in it, and gives it back whatever happens.

use std::io::{self, BufWriter, Stdout};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;
use std::{panic, thread};

use crossterm::clipboard::CopyToClipboard;
use crossterm::event::{
    self, DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::style::{Print, ResetColor};
use crossterm::terminal::{self, BeginSynchronizedUpdate, EndSynchronizedUpdate};
use crossterm::{cursor, execute, queue};
use jiff::Timestamp;
use ratatui::Frame;
use ratatui::backend::CrosstermBackend;

use super::{Effect, Input, Screen};
use crate::clock::Clock;

/// A frame is drawn after this many inputs at the latest.
const INPUTS_A_FRAME: usize = 2_000;
/// Between frames, however fast a clock runs.
const SHORTEST_WAIT: Duration = Duration::from_millis(50);

/// A queue of inputs that exists before the terminal is taken over, so that links can be started,
/// and can fail, while errors can still be printed.
pub struct InputQueue(pub Sender<Input>, Receiver<Input>);

impl Default for InputQueue {
    fn default() -> Self {
        let (sender, receiver) = mpsc::channel();
        Self(sender, receiver)
    }
}

pub struct Terminal {
    screen: ratatui::Terminal<CrosstermBackend<BufWriter<Stdout>>>,
    queue: InputQueue,
    /// No further screen is to be shown.
    pub is_stopped: bool,
    _restorer: Restorer,
}

struct Restorer;

impl Drop for Restorer {
    fn drop(&mut self) {
        restore();
    }
}

fn restore() {
    if terminal::is_raw_mode_enabled().unwrap_or(true) {
        let mut out = io::stdout();
        execute!(
            out,
            EndSynchronizedUpdate,
            DisableMouseCapture,
            DisableBracketedPaste,
            ResetColor
        )
        .ok();
        execute!(out, terminal::LeaveAlternateScreen, cursor::Show).ok();
        terminal::disable_raw_mode().ok();
    }
}

impl Terminal {
    pub fn open(queue: InputQueue, mouse: bool) -> io::Result<Self> {
        watch_for_panics(queue.0.clone());
        terminal::enable_raw_mode()?;
        let restorer = Restorer;
        // The look has already weighed NO_COLOR against the settings.
        crossterm::style::force_color_output(true);
        execute!(io::stdout(), terminal::EnterAlternateScreen, EnableBracketedPaste)?;
        if mouse {
            execute!(io::stdout(), EnableMouseCapture)?;
        }
        let keys = queue.0.clone();
        thread::spawn(move || {
            while let Ok(event) = event::read() {
                let is_idle_mouse =
                    event.as_mouse_event().is_some_and(|mouse| mouse.kind.is_moved());
                if !is_idle_mouse && keys.send(Input::Terminal(event)).is_err() {
                    return;
                }
            }
            keys.send(Input::Stop).ok();
        });
        let backend = CrosstermBackend::new(BufWriter::with_capacity(1 << 16, io::stdout()));
        Ok(Self {
            screen: ratatui::Terminal::new(backend)?,
            queue,
            is_stopped: false,
            _restorer: restorer,
        })
    }

    /// Draws on change, and once a second for the clocks. `outside` carries out the effects that
    /// are not for the terminal, and may have an answer at once.
    pub fn run(
        &mut self,
        screen: &mut dyn Screen,
        mut outside: impl FnMut(Effect) -> Option<Input>,
    ) -> io::Result<()> {
        let (cols, rows) = terminal::size()?;
        let mut next = Some(Input::Terminal(event::Event::Resize(cols, rows)));
        loop {
            for _ in 0..INPUTS_A_FRAME {
                let Some(input) = next.take().or_else(|| self.queue.1.try_recv().ok()) else {
                    break;
                };
                self.is_stopped |= matches!(input, Input::Stop);
                for effect in screen.take(input) {
                    let out = self.screen.backend_mut();
                    match effect {
                        Effect::Send(_)
                        | Effect::Search(_)
                        | Effect::Shown(_)
                        | Effect::Ask(..)
                        | Effect::Reload => next = outside(effect).or(next),
                        Effect::Copy(text) => {
                            queue!(out, CopyToClipboard::to_clipboard_from(text))?
                        }
                        Effect::Bell => queue!(out, Print('\x07'))?,
                        Effect::Repaint => {
                            let size = self.screen.size()?;
                            self.screen.resize(size.into())?
                        }
                        Effect::Quit => return Ok(()),
                    }
                }
            }
            self.draw(|frame| screen.draw(frame))?;
            next = next.or_else(|| Some(self.wait(screen.time(), screen.due_in())));
        }
    }

    fn wait(&self, clock: Clock, due_in: Option<Duration>) -> Input {
        let next_second = Timestamp::from_second(clock.now().as_second() + 1).unwrap_or_default();
        let wait = clock.until(next_second, Duration::from_secs(1)) + Duration::from_millis(1);
        let wait = if clock.speed() > 1 { wait.max(SHORTEST_WAIT) } else { wait };
        match self.queue.1.recv_timeout(due_in.map_or(wait, |due_in| due_in.min(wait))) {
            Ok(input) => input,
            Err(RecvTimeoutError::Timeout) => Input::Redraw,
            Err(RecvTimeoutError::Disconnected) => Input::Stop,
        }
    }

    fn draw(&mut self, draw: impl FnOnce(&mut Frame)) -> io::Result<()> {
        queue!(self.screen.backend_mut(), BeginSynchronizedUpdate)?;
        self.screen.draw(draw)?;
        execute!(self.screen.backend_mut(), EndSynchronizedUpdate)
    }
}

/// A panic on the console's own thread ends it, with the message on a restored terminal. One on
/// another thread goes on the status line, and the console carries on with what still works.
fn watch_for_panics(inputs: Sender<Input>) {
    let (ours, report) = (thread::current().id(), panic::take_hook());
    panic::set_hook(Box::new(move |panic| {
        let place = panic.location().map(ToString::to_string).unwrap_or_default();
        tracing::error!("panicked at {place}");
        if thread::current().id() == ours || inputs.send(Input::Broken(place)).is_err() {
            restore();
            report(panic);
        }
    }));
}

#[cfg(test)]
#[cfg(unix)]
mod tests {
    use std::process::Command;

    use super::*;
    use crate::pty::Pty;

    /// Runs itself again in a pseudo-terminal, and panics there.
    #[test]
    fn a_panic_restores_the_terminal_and_shows_its_message() {
        if std::env::var_os("PEJL_TEST_PANICS").is_some() {
            std::mem::forget(Terminal::open(InputQueue::default(), true).unwrap());
            panic!("on purpose");
        }
        let mut again = Command::new(std::env::current_exe().unwrap());
        again.args(["a_panic_restores_the_terminal", "--nocapture"]).env("PEJL_TEST_PANICS", "1");
        let mut pty = Pty::start(&again, 200, 60);
        assert_ne!(pty.exit_status(), 0);
        pty.wait_for("on purpose");
        pty.assert_restored();
    }
}
