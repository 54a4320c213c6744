//! The bottom line: the keys that are of use just now, or the answer to the last one.

use ratatui::text::Line;

use crate::console::look::Tone;
use crate::console::{Console, Focus, Mode, keymap};

impl Console {
    pub(super) fn key_bar(&self, width: usize) -> Line<'static> {
        let look = self.look;
        let hints = |hints: &[(&str, &str)]| look.hints(hints.iter().copied());
        let line = match (&self.notice, &self.dialog, self.focus) {
            (Some((notice, _)), ..) => {
                look.column(&format!(" {notice}"), width, Tone::Strong).into()
            }
            (_, Some(dialog), _) => hints(dialog.hints()),
            (.., Focus::History(_)) => hints(&[
                ("↑ ↓", "attempt"),
                ("Enter", "choose this fix"),
                ("r", "raw"),
                ("c", "copy"),
                ("Esc", "back"),
            ]),
            (.., Focus::Cursor(_)) => hints(&[
                ("← ↑ ↓ →", "move"),
                ("Shift", "faster"),
                ("Enter", "mark"),
                ("+ -", "zoom"),
                ("Esc", "back"),
            ]),
            (.., Focus::Calls) if self.options.mode == Mode::Replay => hints(&[
                ("Space", "pause"),
                (", .", "step"),
                ("< >", "speed"),
                ("Home", "again"),
                ("↑ ↓", "select"),
                ("+ -", "zoom"),
                ("q", "quit"),
            ]),
            (.., Focus::Calls) => {
                let mut offered: Vec<_> = keymap::commands()
                    .filter_map(|command| Some((command.bar?, command.label)))
                    .collect();
                // The position's keys lead, and the screen's come last.
                offered.sort_by_key(|(_, label)| {
                    !keymap::GROUPS[1].1.iter().any(|command| command.label == *label)
                });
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
