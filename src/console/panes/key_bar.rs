//! The bottom line: the keys that are of use just now, or the answer to the last one.

use ratatui::text::Line;

use crate::console::keymap::{Action, GROUPS};
use crate::console::look::Tone;
use crate::console::{Console, Focus, Mode};

impl Console {
    pub(super) fn key_bar(&self, width: usize) -> Line<'static> {
        let look = self.model.look;
        let hints = |hints: &[(&str, &str)]| look.hints(hints.iter().copied());
        let line = match (&self.notice, &self.dialog, self.model.selection.focus) {
            (Some((notice, _)), ..) => {
                look.column(&format!(" {notice}"), width, Tone::Strong).into()
            }
            (_, Some(dialog), _) => hints(dialog.hints()),
            (.., Focus::History(_)) => hints(&[
                ("↑ ↓", "select"),
                ("Enter", "choose this fix"),
                (self.model.keys.key(Action::Raw), "raw"),
                (self.model.keys.key(Action::Copy), "copy"),
                ("Esc", "back"),
            ]),
            (.., Focus::Cursor(_)) => hints(&[
                ("← ↑ ↓ →", "move"),
                ("Shift", "faster"),
                ("Enter", "mark"),
                (self.model.keys.key(Action::Place), "caller's place"),
                ("+ -", "zoom"),
                ("Esc", "back"),
            ]),
            (.., Focus::Calls) if self.model.calls.mode == Mode::Replay => hints(&[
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
                let is_marked =
                    self.model.call().and(self.camera()).is_some_and(|it| it.pin.is_some());
                let place = is_marked
                    .then_some(((0, "caller's place"), self.model.keys.key(Action::Place)));
                let offered = commands
                    .filter_map(|command| Some((command.bar?, self.model.keys.label(command))));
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
