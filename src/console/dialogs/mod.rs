//! Dialogs. One lies over the panes, and never over the status line or the alert band.

mod confirm;
mod frame;
mod go_to;
mod help;
mod interview;
mod menu;
mod new_call;
mod note;
mod page;
mod raw;
mod search;
mod text_field;

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::Rect;
use ratatui::text::Line;

pub use confirm::Confirm;
pub use frame::draw;
pub use go_to::GoTo;
pub use interview::Interview;
pub use menu::Menu;
pub use new_call::NewCall;
pub use note::NoteOrReason;
pub use page::Page;
pub use search::Search;

use super::Effect;
use super::keymap::Action;
use super::keymap::Key;
use super::look::{Look, Tone};
use super::model::Model;
use super::questions::Topic;
use crate::desk::{Act, Call, CallId, Command, Query};
use crate::map::Found;
use crate::position::RequestKind;

/// What comes of a key in a dialog. All but `Stay`, `Ignored`, `Search` and `Ask` close it.
pub enum Outcome {
    Stay,
    /// The key means nothing here.
    Ignored,
    /// Look in the journal, in place of any earlier search.
    Search(Option<Query>),
    /// Put a question to the caller.
    Ask(CallId, Topic),
    Close,
    /// A choice was answered with another key than Enter.
    Declined,
    Do(Vec<Effect>),
    /// Select this call.
    Show(Box<Call>),
    /// Mark this place on the map.
    Mark(Found),
    /// Position the call, with whatever questions that takes.
    Position {
        call: Box<Call>,
        kind: RequestKind,
        after: Option<Act>,
    },
    /// The key is one of the console's own.
    Perform(Action),
}

impl Outcome {
    fn acts(call: CallId, acts: impl IntoIterator<Item = Act>) -> Self {
        Self::Do(acts.into_iter().map(|act| Effect::send(Command::Act(call, act))).collect())
    }

    /// For a key that has chosen nothing.
    fn unless_cancelled(key: KeyEvent) -> Self {
        if is_cancel(key) { Self::Close } else { Self::Stay }
    }
}

/// What a dialog does with letters.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// They are its text.
    Field,
    /// Any one puts it away.
    Choice,
    /// Some are commands.
    Page,
}

#[derive(Default)]
pub struct Panel {
    pub title: String,
    pub lines: Vec<Line<'static>>,
    /// The column and line of the text cursor.
    pub cursor: Option<(usize, usize)>,
    pub footer: String,
}

pub trait Dialog {
    /// Its content for at most this many columns and rows.
    fn panel(&self, model: &Model, size: (usize, usize)) -> Panel;

    /// `body` is where the dialog may lie.
    fn press(&mut self, key: KeyEvent, model: &Model, body: Rect) -> Outcome;

    fn hints(&self) -> &[(&'static str, &'static str)];

    fn kind(&self) -> Kind {
        Kind::Field
    }

    /// The columns that it would like.
    fn width(&self) -> u16 {
        62
    }

    /// Something that was being worked out in the background is ready.
    fn refresh(&mut self, _model: &Model) -> Outcome {
        Outcome::Stay
    }

    fn paste(&mut self, _text: &str, _model: &Model) -> Outcome {
        Outcome::Stay
    }
}

fn is_cancel(key: KeyEvent) -> bool {
    matches!(key.into(), Key::Plain(KeyCode::Esc) | Key::Control('c'))
}

/// A place in a list, moved by the up and down keys.
fn stepped(index: usize, key: KeyEvent, count: usize) -> usize {
    let index = match key.code {
        KeyCode::Up => index.saturating_sub(1),
        KeyCode::Down => index + 1,
        _ => index,
    };
    index.min(count.saturating_sub(1))
}

fn choice(look: Look, text: &str, is_selected: bool, width: usize) -> Line<'static> {
    let (mark, tone) = if is_selected { ("▶", Tone::Selected) } else { (" ", Tone::Inherit) };
    look.column(&format!(" {mark} {text}"), width, tone).into()
}
