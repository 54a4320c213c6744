//! The bottom line: the keys that are of use just now, or the answer to the last one.

use ratatui::text::Line;

use crate::console::keymap::{Action, commands};
use crate::console::state::Focus;
use crate::console::{Bindings, Look, Mode, Tone};

/// These lead, in the order of a call's work. Help and quit come last, as in the table.
const LEADING: [Action; 6] =
    [Action::Position, Action::Question, Action::Copy, Action::GoTo, Action::Note, Action::Close];

/// A claim to a place, where 0 is the strongest; the key; and its word.
type Offer<'a> = (u8, &'a str, &'a str);

pub struct KeyBar<'a> {
    pub look: Look,
    pub keys: &'a Bindings,
    pub focus: Focus,
    pub mode: Mode,
    pub notice: Option<&'a str>,
    pub dialog_hints: Option<&'a [(&'a str, &'a str)]>,
    /// The selected call is new, or has an alert.
    pub is_waiting: bool,
    /// This desk has taken it.
    pub is_mine: bool,
    /// The selected call has a mark on its map.
    pub is_marked: bool,
}

impl KeyBar<'_> {
    pub fn line(&self, width: usize) -> Line<'static> {
        let line = match self.notice {
            Some(notice) => self.look.column(&format!(" {notice}"), width, Tone::Strong).into(),
            None => self.fitted(self.offers(), width),
        };
        line.style(self.look.tone(Tone::Bar))
    }

    fn offers(&self) -> Vec<Offer<'_>> {
        let key = |action| self.keys.key(action);
        match (self.dialog_hints, self.focus) {
            (Some(hints), _) => hints.iter().map(|&(key, word)| (0, key, word)).collect(),
            (_, Focus::History(_)) => vec![
                (0, "↑ ↓", "select"),
                (0, "Enter", "choose this fix"),
                (1, key(Action::Raw), "raw"),
                (0, key(Action::Copy), "hand over"),
                (0, "Esc", "back"),
            ],
            (_, Focus::Cursor(_)) => vec![
                (0, "← ↑ ↓ →", "move"),
                (2, "Shift", "faster"),
                (0, "Enter", "mark"),
                (0, key(Action::Place), "caller's place"),
                (1, "+ -", "zoom"),
                (0, "Esc", "back"),
            ],
            (_, Focus::Calls) if self.mode == Mode::Replay => vec![
                (0, "Space", "pause"),
                (0, ", .", "step"),
                (0, "< >", "speed"),
                (0, "Home", "again"),
                (1, "↑ ↓", "select"),
                (2, "+ -", "zoom"),
                (0, "q", "quit"),
            ],
            (_, Focus::Calls) => self.offers_for_calls(),
        }
    }

    fn offers_for_calls(&self) -> Vec<Offer<'_>> {
        let take =
            self.is_waiting.then_some((0, "Enter", if self.is_mine { "seen" } else { "take" }));
        let place = self.is_marked.then(|| (0, self.keys.key(Action::Place), "caller's place"));
        let mut commands = Vec::from_iter(commands().filter(|command| self.keys.has(command)));
        commands.sort_by_key(|command| {
            LEADING.iter().position(|it| *it == command.keys[0].1).unwrap_or(LEADING.len())
        });
        let others = commands.into_iter().filter_map(|command| {
            command.bar.map(|(claim, word)| (claim, self.keys.label(command), word))
        });
        take.into_iter().chain(place).chain(others).collect()
    }

    /// Leaves out the weakest claims until the rest is whole.
    fn fitted(&self, mut offers: Vec<Offer>, width: usize) -> Line<'static> {
        loop {
            let line = self.look.hints(offers.iter().map(|&(_, key, word)| (key, word)));
            // The last column of a hint is blank.
            let is_whole = line.width() <= width + 1;
            match (0..offers.len()).max_by_key(|index| offers[*index].0) {
                Some(weakest) if !is_whole => _ = offers.remove(weakest),
                _ => return line,
            }
        }
    }
}
