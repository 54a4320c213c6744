//! Tells a key that is meant as a command from one in a run of typing, by the keys just before it.

use crossterm::event::KeyCode::{Backspace, Char, Enter};
use jiff::{SignedDuration, Timestamp};

use crate::console::keymap::Key;

/// Keys that are closer together than this are one run.
const PAUSE: SignedDuration = SignedDuration::from_secs(1);
/// The same, once the run is known to be typing.
const PAUSE_IN_TYPING: SignedDuration = SignedDuration::from_secs(2);
/// A line is often read through before it is sent.
const PAUSE_BEFORE_ENTER: SignedDuration = SignedDuration::from_secs(5);

/// How sure a screen must be that a key is meant.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Caution {
    /// It changes only what is shown.
    Harmless,
    /// It is needed in a hurry, so it may follow other keys as long as they make no syllable.
    /// Enter may follow one letter.
    Urgent,
    /// No letter may come just before it.
    Lone,
    /// It is no command, so whatever follows it is typing.
    Unbound,
}

/// The latest run of keys. Any key that writes nothing, such as Esc or an arrow, ends it.
#[derive(Debug, Default)]
pub struct Typing {
    latest: Option<Timestamp>,
    latest_key: Option<Key>,
    keys: usize,
    /// Digits too.
    letters: usize,
    has_syllable: bool,
    is_noticed: bool,
    has_had_enter: bool,
}

impl Typing {
    /// Whether the key is meant as a command.
    pub fn press(&mut self, key: Key, caution: Caution, now: Timestamp) -> bool {
        // An operator who is being ignored presses the key again, and must soon get through.
        let is_insisting =
            self.is_noticed && caution == Caution::Urgent && self.latest_key == Some(key);
        if self.quiet(now) >= if is_insisting { PAUSE } else { self.pause_before(key) } {
            *self = Self::default();
        } else if is_insisting {
            return false;
        }
        match key {
            Key::Plain(Enter) => self.enter(caution),
            Key::Plain(Char(written)) => self.write(written, caution, now),
            Key::Plain(Backspace) => self.write(' ', caution, now),
            _ => {
                *self = Self::default();
                true
            }
        }
    }

    /// Text has come in another way than by keys.
    pub fn notice(&mut self, now: Timestamp) {
        *self = Self { latest: Some(now), is_noticed: true, ..Self::default() };
    }

    /// Whether nothing was written just before the latest key.
    pub fn is_alone(&self) -> bool {
        self.keys <= 1
    }

    /// How long until no further key can make a word of the latest.
    pub fn settles_in(&self, now: Timestamp) -> SignedDuration {
        PAUSE - self.quiet(now).min(PAUSE)
    }

    fn quiet(&self, now: Timestamp) -> SignedDuration {
        self.latest.map_or(SignedDuration::MAX, |latest| now.duration_since(latest).abs())
    }

    fn pause_before(&self, key: Key) -> SignedDuration {
        match self.is_noticed {
            true if key == Key::Plain(Enter) && !self.has_had_enter => PAUSE_BEFORE_ENTER,
            true => PAUSE_IN_TYPING,
            false => PAUSE,
        }
    }

    /// An Enter that is ignored does not prolong the run, so pressing it again soon gets through.
    fn enter(&mut self, caution: Caution) -> bool {
        self.is_noticed |= caution != Caution::Harmless && self.letters > 1;
        self.has_had_enter = true;
        if !self.is_noticed {
            *self = Self::default();
        }
        !self.is_noticed
    }

    fn write(&mut self, written: char, caution: Caution, now: Timestamp) -> bool {
        let is_meant = !self.is_noticed
            && match caution {
                Caution::Harmless => true,
                Caution::Urgent => !self.has_syllable,
                Caution::Lone => self.letters == 0,
                Caution::Unbound => self.keys == 0,
            };
        self.is_noticed = !is_meant || caution == Caution::Unbound;
        self.has_syllable |= "aeiouyåäö ".contains(written);
        let key = Some(Key::Plain(Char(written)));
        // The `c` that puts a page away makes no word of the one that opened it.
        let is_doubled = caution == Caution::Urgent && self.latest_key == key;
        self.letters += usize::from(written.is_alphanumeric() && !is_doubled);
        self.latest_key = key;
        (self.keys, self.latest, self.has_had_enter) = (self.keys + 1, Some(now), false);
        is_meant
    }
}
