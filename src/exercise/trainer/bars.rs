//! The trainer's top rows, and the keys at the bottom.

use ratatui::text::Line;

use super::state::{SPEEDS, TrainerScreen};
use crate::console::Tone;
use crate::exercise::scenario::minutes;
use crate::text::t;

impl TrainerScreen {
    pub(super) fn heading(&self, width: usize) -> [Line<'static>; 2] {
        let (look, simulation) = (self.look, &self.class.simulation);
        let (title, length) = {
            let scenario = simulation.scenario();
            (scenario.title.clone(), scenario.length())
        };
        let paused =
            if simulation.speed() == 0 && simulation.has_begun() { t("PAUSED") } else { "" };
        let (elapsed, length, speed) =
            (minutes(simulation.elapsed()), minutes(length), SPEEDS[self.speed]);
        let time = look.span(&format!("{paused} {elapsed} / {length}  ×{speed} "), Tone::Inherit);
        let title = format!(" PEJL  {}  {}", t("EXERCISE"), t(&title));
        let top = look.column(&title, width.saturating_sub(time.width()), Tone::Inherit) + time;
        let join =
            format!(" pejl exercise join {} {}", self.class.address, self.class.code.reveal());
        let join = Line::from(look.column(&join, width, Tone::Strong));
        [top.style(look.tone(Tone::Exercise)), join.style(look.tone(Tone::Bar))]
    }

    /// A key that does not fit goes on the next row.
    pub(super) fn key_rows(&self, width: usize) -> Vec<Line<'static>> {
        if !self.notice.is_empty() && !self.is_ending {
            return self.look.wrap((" ", Tone::Inherit), &self.notice, Tone::Strong, width);
        }
        let mut rows: Vec<Line> = Vec::new();
        for hint in self.hints().into_iter().map(|hint| self.look.hints([hint])) {
            match rows.last_mut().filter(|row| row.width() + hint.width() <= width) {
                Some(row) => row.extend(hint),
                None => rows.push(hint),
            }
        }
        rows
    }

    fn hints(&self) -> Vec<(&'static str, &'static str)> {
        let simulation = &self.class.simulation;
        let space = match simulation.speed() {
            0 if simulation.has_begun() => "go on",
            0 => "start",
            _ => "pause",
        };
        match self.placing {
            _ if self.is_ending => {
                vec![("Enter", "ends the exercise, and shows the debrief"), ("Esc", "goes on")]
            }
            Some(_) => vec![
                ("← ↑ ↓ →", "move"),
                ("+ -", "zoom"),
                ("Enter", "call from the +"),
                ("Esc", "cancel"),
            ],
            None => vec![
                ("Space", space),
                ("< >", "speed"),
                ("↑ ↓", "select"),
                ("+ -", "zoom"),
                ("q", "end"),
                ("n", "call"),
                ("u", "hang up"),
                ("e", "error"),
                ("d", "delay"),
                ("o", "outage"),
            ],
        }
    }
}
