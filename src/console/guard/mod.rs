//! Keeps a word that is typed into the wrong window from doing harm, on any screen (safety rule 7).
//!
//! `typing` judges a key by those before it. Nothing tells a word's first letter from a command, so
//! a screen either asks a question, which the next letter cancels, or has the guard hold the deed
//! until no next letter has come.

mod typing;

use std::time::Duration;

use crossterm::event::{KeyCode, KeyEvent};
use jiff::Timestamp;

pub use typing::Caution;

use super::keymap::Key;
use crate::text::t;
use typing::Typing;

/// `Deed` is what a key is to do. Times are by the real clock, which no exercise stops or hurries.
pub struct Guard<Deed> {
    typing: Typing,
    held: Option<Held<Deed>>,
}

enum Held<Deed> {
    /// Nothing has been done yet, and the operator may still think better of it.
    Awaited(Deed),
    /// The rest of what a key has begun. Only typing drops it.
    Deferred(Deed),
}

impl<Deed> Held<Deed> {
    fn deed(self) -> Deed {
        let (Self::Awaited(deed) | Self::Deferred(deed)) = self;
        deed
    }
}

pub enum Verdict<Deed> {
    /// Obey the key, after the deed that was held, if any.
    Obey(Option<Deed>),
    /// Enter has cut the wait short, and does nothing else.
    Confirmed(Deed),
    /// Esc has dropped what was held, and does nothing else.
    Cancelled,
    /// The key is ignored, and what was held is dropped.
    Typed,
}

impl<Deed> Default for Guard<Deed> {
    fn default() -> Self {
        Self { typing: Typing::default(), held: None }
    }
}

impl<Deed> Guard<Deed> {
    pub fn press(&mut self, key: KeyEvent, caution: Caution, now: Timestamp) -> Verdict<Deed> {
        let (key, held) = (Key::from(key), self.held.take());
        if matches!(held, Some(Held::Awaited(_))) && key.writes() {
            self.typing.notice(now);
        }
        match (self.typing.press(key, caution, now), held, key) {
            (false, ..) => Verdict::Typed,
            (_, Some(Held::Awaited(deed)), Key::Plain(KeyCode::Enter)) => Verdict::Confirmed(deed),
            (_, Some(Held::Awaited(_)), Key::Plain(KeyCode::Esc)) => Verdict::Cancelled,
            (_, held, _) => Verdict::Obey(held.map(Held::deed)),
        }
    }

    /// Text that is pasted where no field takes it is typing too.
    pub fn paste(&mut self, now: Timestamp) {
        self.held = None;
        self.typing.notice(now);
    }

    /// For the key that was just obeyed.
    pub fn hold(&mut self, deed: Deed) {
        self.held = Some(Held::Awaited(deed));
    }

    /// The same for a key that has had to act at once. Any key that is obeyed completes it.
    pub(super) fn defer(&mut self, deed: Deed) {
        self.held = Some(Held::Deferred(deed));
    }

    pub(super) fn is_holding(&self) -> bool {
        self.held.is_some()
    }

    /// The deed whose key has stayed alone.
    pub fn due(&mut self, now: Timestamp) -> Option<Deed> {
        self.held.take_if(|_| self.typing.settles_in(now).is_zero()).map(Held::deed)
    }

    pub fn due_in(&self, now: Timestamp) -> Option<Duration> {
        self.held.as_ref().map(|_| self.typing.settles_in(now).unsigned_abs())
    }

    pub(super) fn is_alone(&self) -> bool {
        self.typing.is_alone()
    }

    /// A field has taken the keys.
    pub(super) fn end_run(&mut self) {
        self.typing = Typing::default();
    }
}

/// What a screen says of [`Verdict::Typed`].
pub fn typing_notice() -> &'static str {
    t("That looks like typing, and is ignored. Esc or a pause, and the keys work.")
}

/// What a screen says while it holds its own end.
pub fn quitting_notice() -> &'static str {
    t("Quitting. Esc cancels.")
}
