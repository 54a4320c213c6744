//! The console on a clock that the test turns, wired to a desk with no links.

mod headline;
mod key_bar;
mod keys;
mod map;
mod panels;
mod questions;
mod rules;
mod screens;
mod selection;
mod street_map;
mod swedish;
mod todays_calls;
mod typing;
mod undo;

use crossterm::event::{Event as TerminalEvent, KeyCode, KeyEvent, KeyModifiers};
use jiff::SignedDuration;
use jiff::tz::TimeZone;
use ratatui::backend::TestBackend;
use ratatui::buffer::Buffer;

use super::look::Theme;
use super::update::Now;
use super::*;
use crate::desk::FeedState;
use crate::desk::tests::{NUMBER, TELE2, TELIA, TestDesk, operator};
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
    /// Spent on keys, while the desk's clock has stood still.
    at_the_keys: SignedDuration,
}

fn key_event(key: char) -> TerminalEvent {
    TerminalEvent::Key(match key {
        '\r' => KeyCode::Enter.into(),
        '\t' => KeyCode::Tab.into(),
        '\x1b' => KeyCode::Esc.into(),
        '\x03' => KeyEvent::new(KeyCode::Char('c'), KeyModifiers::CONTROL),
        '↑' => KeyCode::Up.into(),
        '↓' => KeyCode::Down.into(),
        '←' => KeyCode::Left.into(),
        '→' => KeyCode::Right.into(),
        letter => KeyCode::Char(letter).into(),
    })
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
        let mut console =
            Self { desk, state, effects: Vec::new(), at_the_keys: SignedDuration::ZERO };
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

    fn update(&mut self, input: Input) {
        let now = Now { shown: self.desk.now, real: self.desk.now + self.at_the_keys };
        for effect in self.state.update(input, now) {
            match effect {
                Effect::Send(command) => {
                    if let Err(refusal) = self.desk.send_as(&operator("desk 3"), *command) {
                        self.update(Input::Refused(refusal));
                    }
                }
                Effect::Search(_) => {}
                other => self.effects.push(other),
            }
        }
    }

    fn catch_up(&mut self) {
        loop {
            let records = std::mem::take(&mut self.desk.records).into_iter().map(Input::Record);
            records.chain([Input::Redraw]).for_each(|input| self.update(input));
            if self.desk.records.is_empty() {
                return;
            }
        }
    }

    fn send(&mut self, event: TerminalEvent) {
        self.catch_up();
        self.update(Input::Terminal(event));
        self.catch_up();
    }

    fn pause(&mut self, millis: i64) -> &mut Self {
        self.catch_up();
        self.at_the_keys += SignedDuration::from_millis(millis);
        self.catch_up();
        self
    }

    /// Each key by itself, with time for it to take effect.
    fn press(&mut self, keys: &str) -> &mut Self {
        for key in keys.chars() {
            self.pause(5_000).send(key_event(key));
            self.pause(1_000);
        }
        self
    }

    /// Each key this many milliseconds after the one before.
    fn type_at(&mut self, millis: i64, keys: &str) -> &mut Self {
        keys.chars().for_each(|key| self.pause(millis).send(key_event(key)));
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
