//! The screen that `pejl` shows while there are no settings.

use std::io;
use std::path::Path;
use std::time::Duration;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind};
use jiff::Timestamp;
use ratatui::Frame;
use ratatui::layout::Constraint;
use ratatui::text::Line;
use ratatui::widgets::Paragraph;

use super::guard::{Caution, Guard, Verdict, quitting_notice, typing_notice};
use super::keymap::Key;
use super::look::Tone;
use super::{Effect, Input, Look, Screen, Terminal};
use crate::clock::Clock;
use crate::text::t;

/// Whether the offer is taken. A live desk never turns to simulation by itself (safety rule 11).
pub fn offers_demo(terminal: &mut Terminal, look: Look, settings: &Path) -> io::Result<bool> {
    let mut welcome =
        Welcome { look, settings, guard: Guard::default(), notice: "", is_taken: false };
    terminal.run(&mut welcome, |_| None)?;
    Ok(welcome.is_taken)
}

struct Welcome<'a> {
    look: Look,
    settings: &'a Path,
    /// It holds the answer.
    guard: Guard<bool>,
    notice: &'static str,
    is_taken: bool,
}

impl Welcome<'_> {
    /// Gives the answer, once there is one.
    fn press(&mut self, key: KeyEvent, now: Timestamp) -> Option<bool> {
        let (answer, caution) = match key.into() {
            Key::Plain(KeyCode::Char('d') | KeyCode::Enter) => (Some(true), Caution::Lone),
            Key::Plain(KeyCode::Char('q') | KeyCode::Esc) | Key::Control('c') => {
                (Some(false), Caution::Lone)
            }
            _ => (None, Caution::Unbound),
        };
        // The notice of typing names Esc as the way back to the keys.
        let is_back =
            std::mem::take(&mut self.notice) == typing_notice() && key.code == KeyCode::Esc;
        match self.guard.press(key, caution, now) {
            Verdict::Confirmed(answer) | Verdict::Obey(Some(answer)) => return Some(answer),
            Verdict::Obey(None) if answer == Some(false) && !is_back => {
                self.guard.hold(false);
                self.notice = quitting_notice();
            }
            Verdict::Obey(None) => return answer.filter(|_| !is_back),
            Verdict::Typed => self.notice = typing_notice(),
            Verdict::Cancelled => {}
        }
        None
    }
}

impl Screen for Welcome<'_> {
    fn take(&mut self, input: Input) -> Vec<Effect> {
        let now = Timestamp::now();
        let answer = match input {
            Input::Terminal(Event::Key(key)) if key.kind != KeyEventKind::Release => {
                self.press(key, now)
            }
            Input::Stop => Some(false),
            _ => self.guard.due(now),
        };
        self.is_taken = answer == Some(true);
        Vec::from_iter(answer.map(|_| Effect::Quit))
    }

    fn draw(&self, frame: &mut Frame) {
        draw(frame, self);
    }

    fn time(&self) -> Clock {
        Clock::Real
    }

    fn due_in(&self) -> Option<Duration> {
        self.guard.due_in(Timestamp::now())
    }
}

fn draw(frame: &mut Frame, &Welcome { look, settings, notice, .. }: &Welcome) {
    let width = frame.area().width.min(66);
    let wrap = |lead, text: &str, tone| look.wrap((lead, Tone::Key), text, tone, width.into());
    let blank = || vec![Line::default()];
    let lines = [
        wrap("PEJL  ", t("finds the caller behind a 112 call"), Tone::Strong),
        blank(),
        wrap("", t("This desk has no settings yet, so it takes no calls."), Tone::Inherit),
        blank(),
        wrap("  d   ", t("try the demo, with simulated networks and calls"), Tone::Inherit),
        wrap("  q   ", t("quit"), Tone::Inherit),
        blank(),
        wrap("", t("To set up a real desk:"), Tone::Inherit),
        blank(),
        wrap("  pejl config init    ", t("writes commented settings to"), Tone::Inherit),
        wrap("                      ", &settings.display().to_string(), Tone::Dim),
        wrap("  pejl config check   ", t("checks them, and tries each network"), Tone::Inherit),
    ]
    .concat();
    let whole = frame.area();
    frame.buffer_mut().set_style(whole, look.tone(Tone::Page));
    let area = whole.centered(Constraint::Length(width), Constraint::Length(lines.len() as u16));
    frame.render_widget(Paragraph::new(lines), area);
    let bottom = whole.rows().next_back().unwrap_or_default();
    frame.render_widget(look.line(&[(" ", Tone::Inherit), (notice, Tone::Strong)]), bottom);
}
