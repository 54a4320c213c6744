//! The screen that `pejl` shows while there are no settings.

use std::io;
use std::path::Path;

use crossterm::event::{Event, KeyCode, KeyEventKind};
use ratatui::Frame;
use ratatui::layout::Constraint;
use ratatui::text::Line;
use ratatui::widgets::Paragraph;

use super::keymap::Key;
use super::look::Tone;
use super::{Input, Look, Terminal};
use crate::clock::Clock;
use crate::text::t;

/// Whether the offer is taken. A live desk never turns to simulation by itself (safety rule 11).
pub fn offers_demo(terminal: &mut Terminal, look: Look, settings: &Path) -> io::Result<bool> {
    loop {
        terminal.draw(|frame| draw(frame, look, settings))?;
        match terminal.wait(Clock::Real) {
            Input::Terminal(Event::Key(key)) if key.kind != KeyEventKind::Release => {
                match key.into() {
                    Key::Plain(KeyCode::Char('d') | KeyCode::Enter) => return Ok(true),
                    Key::Plain(KeyCode::Char('q') | KeyCode::Esc) | Key::Control('c') => {
                        return Ok(false);
                    }
                    _ => {}
                }
            }
            Input::Stop => return Ok(false),
            _ => {}
        }
    }
}

fn draw(frame: &mut Frame, look: Look, settings: &Path) {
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
}
