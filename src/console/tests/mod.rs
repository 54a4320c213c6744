//! The console on a clock that the test turns, wired to a desk with no links.

mod headline;
mod keys;
mod map;
mod panels;
mod rules;
mod screens;
mod street_map;
mod swedish;
mod todays_calls;

use crossterm::event::{Event as TerminalEvent, KeyCode, KeyEvent};
use jiff::SignedDuration;
use jiff::tz::TimeZone;
use ratatui::backend::TestBackend;
use ratatui::buffer::Buffer;

use super::look::Theme;
use super::*;
use crate::desk::FeedState;
use crate::desk::tests::{NUMBER, TELE2, TELIA, TestDesk};
use crate::desk::{CallId, Command, Record};
use crate::map::{MapFiles, View};
use crate::position::Format;
use crate::position::samples::{self, VAXHOLM};

const ROAMER: &str = "447700900123";
const ESC: &str = "\x1b";

struct TestConsole {
    desk: TestDesk,
    state: Console,
    /// Whatever was not for the desk.
    effects: Vec<Effect>,
}

impl TestConsole {
    fn new(cols: u16, rows: u16) -> Self {
        Self::with(TestDesk::new(), MapFiles::default(), cols, rows)
    }

    fn with(desk: TestDesk, files: MapFiles, cols: u16, rows: u16) -> Self {
        let formats = vec![Format::Minutes, Format::Sweref99tm];
        let options = Options {
            name: "desk 3".into(),
            formats,
            bell: true,
            keys: Bindings::default(),
            zone: TimeZone::UTC,
            centre: None,
            mode: Mode::Live,
        };
        let look = Look { theme: Theme::Colourless, ascii: false, true_colour: false };
        let state = Console::new(
            Desk::new(desk.state.site().clone().into()),
            Atlas::new(files),
            options,
            look,
        );
        let mut console = Self { desk, state, effects: Vec::new() };
        console.send(TerminalEvent::Resize(cols, rows));
        console
    }

    /// One call, taken, with an arc.
    fn positioned(cols: u16, rows: u16) -> (Self, CallId) {
        let mut console = Self::new(cols, rows);
        let call = console.desk.ring(NUMBER, TELIA);
        console.desk.locate(call, samples::arc());
        console.press("\r");
        (console, call)
    }

    fn catch_up(&mut self) {
        let records = std::mem::take(&mut self.desk.records).into_iter().map(Input::Record);
        for input in records.chain([Input::Redraw]) {
            let effects = self.state.update(input, self.desk.now).into_iter();
            self.effects.extend(effects.filter(|effect| !matches!(effect, Effect::Search(_))));
        }
    }

    fn send(&mut self, event: TerminalEvent) {
        self.catch_up();
        for effect in self.state.update(Input::Terminal(event), self.desk.now) {
            match effect {
                Effect::Send(command) => drop(self.desk.send(*command)),
                Effect::Search(_) => {}
                other => self.effects.push(other),
            }
        }
        self.catch_up();
    }

    fn press(&mut self, keys: &str) -> &mut Self {
        for key in keys.chars() {
            let code = match key {
                '\r' => KeyCode::Enter,
                '\t' => KeyCode::Tab,
                '\x1b' => KeyCode::Esc,
                '↑' => KeyCode::Up,
                '↓' => KeyCode::Down,
                '←' => KeyCode::Left,
                '→' => KeyCode::Right,
                letter => KeyCode::Char(letter),
            };
            self.send(TerminalEvent::Key(KeyEvent::from(code)));
        }
        self
    }

    fn view(&self) -> View {
        self.state.map.view(&self.state.model, self.state.layout().map)
    }

    fn buffer(&mut self) -> Buffer {
        self.catch_up();
        let Rect { width, height, .. } = self.state.screen;
        let mut terminal = ratatui::Terminal::new(TestBackend::new(width, height)).unwrap();
        terminal.draw(|frame| self.state.draw(frame)).unwrap().buffer.clone()
    }

    fn screen(&mut self) -> String {
        let buffer = self.buffer();
        let row = |row: Rect| {
            row.positions().map(|at| buffer[at].symbol()).collect::<String>().trim_end().to_owned()
        };
        buffer.area.rows().map(row).collect::<Vec<_>>().join("\n")
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        assert!(screen.contains(text), "{text:?} is not in\n{screen}");
        self
    }

    #[track_caller]
    fn hides(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        assert!(!screen.contains(text), "{text:?} is in\n{screen}");
        self
    }
}
