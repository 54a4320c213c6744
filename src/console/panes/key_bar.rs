//! The bottom line: the keys that are of use just now, or the answer to the last one.

use ratatui::text::Line;

use crate::console::keymap::{Action, GROUPS};
use crate::console::state::Focus;
use crate::console::{Bindings, Look, Mode, Tone};

pub struct KeyBar<'a> {
    pub look: Look,
    pub keys: &'a Bindings,
    pub focus: Focus,
    pub mode: Mode,
    pub notice: Option<&'a str>,
    pub dialog_hints: Option<&'a [(&'a str, &'a str)]>,
    /// The selected call has a mark on its map.
    pub is_marked: bool,
}

impl KeyBar<'_> {
    pub fn line(&self, width: usize) -> Line<'static> {
        let look = self.look;
        let hints = |hints: &[(&str, &str)]| look.hints(hints.iter().copied());
        let line = match (self.notice, self.dialog_hints, self.focus) {
            (Some(notice), ..) => look.column(&format!(" {notice}"), width, Tone::Strong).into(),
            (_, Some(dialog), _) => hints(dialog),
            (.., Focus::History(_)) => hints(&[
                ("↑ ↓", "select"),
                ("Enter", "choose this fix"),
                (self.keys.key(Action::Raw), "raw"),
                (self.keys.key(Action::Copy), "copy"),
                ("Esc", "back"),
            ]),
            (.., Focus::Cursor(_)) => hints(&[
                ("← ↑ ↓ →", "move"),
                ("Shift", "faster"),
                ("Enter", "mark"),
                (self.keys.key(Action::Place), "caller's place"),
                ("+ -", "zoom"),
                ("Esc", "back"),
            ]),
            (.., Focus::Calls) if self.mode == Mode::Replay => hints(&[
                ("Space", "pause"),
                (", .", "step"),
                ("< >", "speed"),
                ("Home", "again"),
                ("↑ ↓", "select"),
                ("+ -", "zoom"),
                ("q", "quit"),
            ]),
            (.., Focus::Calls) => {
                // The position's keys lead, and the screen's come last.
                let commands = [1, 0, 2, 3].into_iter().flat_map(|group| GROUPS[group].1);
                let place =
                    self.is_marked.then_some(((0, "caller's place"), self.keys.key(Action::Place)));
                let offered =
                    commands.filter_map(|command| Some((command.bar?, self.keys.label(command))));
                let offered: Vec<_> = place.into_iter().chain(offered).collect();
                let up_to = |weakest: u8| {
                    let claiming = offered.iter().filter(|((claim, _), _)| *claim <= weakest);
                    hints(&claiming.map(|((_, word), label)| (*label, *word)).collect::<Vec<_>>())
                };
                (1..10)
                    .rev()
                    .map(up_to)
                    .find(|line| line.width() <= width)
                    .unwrap_or_else(|| up_to(0))
            }
        };
        line.style(look.tone(Tone::Bar))
    }
}
