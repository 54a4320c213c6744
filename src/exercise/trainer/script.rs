//! What the trainer reads out for the selected caller.

use ratatui::layout::Rect;
use ratatui::text::Line;
use unicode_width::UnicodeWidthStr;

use super::state::TrainerScreen;
use crate::console::{Tone, Topic};
use crate::exercise::paged::paged;
use crate::exercise::scenario::{Caller, minutes};
use crate::text::t;

impl TrainerScreen {
    /// The line to say now, the answers that hold now, and then the lines to come.
    pub(super) fn script_lines(&self, area: Rect) -> Vec<Line<'static>> {
        let (look, (_, caller), width) = (self.look, self.selected(), usize::from(area.width));
        let said = caller.said(self.class.simulation.elapsed()).count();
        let mut paragraphs =
            (1..).zip(&caller.says).skip(said.saturating_sub(1)).map(|(number, (after, words))| {
                let (mark, tone) =
                    if number == said { ("▶", Tone::Strong) } else { (" ", Tone::Dim) };
                look.wrap(
                    (&format!("{mark}{:>5} ", minutes(caller.at + after)), tone),
                    t(words),
                    tone,
                    width,
                )
            });
        let first = paragraphs.next().unwrap_or_default();
        let mut lines =
            [first, self.answer_lines(&caller, width), paragraphs.flatten().collect()].concat();
        if lines.is_empty() {
            lines.push(
                look.line(&[
                    (" ", Tone::Dim),
                    (t("This caller's words are up to you."), Tone::Dim),
                ]),
            );
        }
        paged(look, t("Read out"), lines, ("Tab", self.page), area)
    }

    fn answer_lines(&self, caller: &Caller, width: usize) -> Vec<Line<'static>> {
        let seconds = self.class.simulation.elapsed() - caller.at;
        let widest =
            Topic::ALL.map(|topic| topic.question().width()).into_iter().max().unwrap_or(0);
        let answered = Topic::ALL.into_iter().flat_map(|topic| {
            let answers = caller.answers.current(topic, seconds.max(0.0)).into_iter().enumerate();
            answers.flat_map(move |(turn, words)| {
                let lead = if turn == 0 { topic.question() } else { t("  (again)") };
                self.look.wrap(
                    (&format!(" {lead:<widest$} "), Tone::Key),
                    t(words),
                    Tone::Inherit,
                    width,
                )
            })
        });
        answered.collect()
    }
}
