//! What goes into a screen, and what comes out of it.

use std::collections::HashSet;
use std::time::Duration;

use crossterm::event::Event as TerminalEvent;
use ratatui::Frame;

use super::questions::{Told, Topic};
use crate::clock::Clock;
use crate::desk::{Call, CallId, Command, Desk, FeedState, Query, Record, Refusal, Site};

/// Whatever fills the terminal.
pub trait Screen {
    fn take(&mut self, input: Input) -> Vec<Effect>;

    fn draw(&self, frame: &mut Frame);

    /// The clock that it shows, and is drawn again by.
    fn time(&self) -> Clock;

    /// How soon it needs an input, while it holds a key.
    fn due_in(&self) -> Option<Duration>;
}

/// Words for the rows above the key bar, each with its lead: "Caller", and what they say.
pub type Caption = Vec<(String, String)>;

pub enum Input {
    Terminal(TerminalEvent),
    Record(Record),
    /// The whole picture anew.
    Desk(Box<Desk>),
    /// The site's new settings.
    Site(Box<Site>),
    /// What came of [`Effect::Reload`].
    Reloaded(Reloaded),
    /// These calls have been erased, and nothing may show them any more.
    Erased(HashSet<CallId>),
    Refused(Refusal),
    /// The journal's answer to [`Effect::Search`].
    Searched(Query, Result<Vec<Call>, String>),
    /// The state of a link that only this console has.
    Link(&'static str, FeedState),
    Clock(Clock),
    Caption(Caption),
    /// What came of [`Effect::Ask`].
    Told(Told),
    /// Time has passed, or map data has been loaded.
    Redraw,
    /// A thread has panicked.
    Broken(String),
    /// The exercise is over, and its debrief follows.
    Done,
    /// A signal, or the terminal has gone.
    Stop,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reloaded {
    All,
    /// The rest needs a restart.
    InPart,
    /// They have a mistake, and the old ones are kept.
    Not,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Effect {
    Send(Box<Command>),
    /// Look in the journal.
    Search(Query),
    /// Log that this call from the journal is on the screen.
    Shown(CallId),
    /// Put a question to a caller in an exercise.
    Ask(CallId, Topic),
    /// Read the settings again.
    Reload,
    Copy(String),
    Bell,
    /// Draw every cell again.
    Repaint,
    Quit,
}

impl Effect {
    pub fn send(command: Command) -> Self {
        Self::Send(command.into())
    }
}
