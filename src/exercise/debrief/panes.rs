//! Draws the debrief: the figures, the selected call in words, and its map.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::Line;
use unicode_width::UnicodeWidthStr;

use super::marks::Marks;
use super::table::{self, Row};
use super::{Outcome, Run, Verdict};
use crate::console::{Look, Tone, put};
use crate::exercise::paged::paged;
use crate::exercise::scenario::minutes;
use crate::map::Atlas;
use crate::text::{self, plural, t};

/// A narrower screen leaves out the time to the first position.
const WIDE: u16 = 100;
/// The columns for a row's label, and at least for its last words.
const LABEL: usize = 23;
const LAST: usize = 12;

pub struct Panes<'a> {
    pub run: &'a Run,
    pub all: &'a [Vec<Marks<'a>>],
    pub atlas: &'a Atlas,
    pub look: Look,
    pub trainee: usize,
    pub call: usize,
    /// Of the selected call's words. After the last comes the first again.
    pub page: usize,
    pub notice: Option<&'a str>,
}

impl Panes<'_> {
    pub fn draw(&self, buffer: &mut Buffer) {
        let (look, whole) = (self.look, buffer.area);
        buffer.set_style(whole, look.tone(Tone::Page));
        let (class, own) = (table::class_rows(self.run, self.all), self.own());
        // A tall screen has room for a blank row under each table.
        let rows = |count: usize| {
            Constraint::Length(
                (count as u16 + 1 + u16::from(whole.height >= 30)).min(whole.height / 4),
            )
        };
        let parts = [
            Constraint::Length(2),
            rows(class.len()),
            rows(own.len()),
            Constraint::Fill(1),
            Constraint::Length(1),
        ];
        let [top, trainees, calls, rest, keys] = Layout::vertical(parts).areas(whole);
        put(self.heading(top.width.into()), top, buffer);

        let has_failed = |row: Row| (row[7] == Outcome::NotPassed.words(), row);
        let class =
            class.into_iter().map(has_failed).map(|(is_bad, row)| (row, is_bad, String::new()));
        put(
            self.table(table::headings(t("Medians"), ""), class, self.trainee, trainees),
            trainees,
            buffer,
        );
        let counted = |marks: &Marks| plural!(marks.mistakes.len(), "{} mistake", "{} mistakes");
        let rows = own.iter().map(|it| (table::row(it.label(), it), true, counted(it)));
        put(
            self.table(table::headings(t("Calls"), t("Mistakes")), rows, self.call, calls),
            calls,
            buffer,
        );

        let hints = [
            ("↑ ↓", "call"),
            ("← →", "trainee"),
            ("Enter", "replay it"),
            ("r", "replay all"),
            ("q", "quit"),
        ];
        let has_choice = [own.len() > 1, self.all.len() > 1, true, true, true];
        let hints = hints.into_iter().zip(has_choice).filter(|it| it.1).map(|it| it.0);
        let notice = |notice| look.line(&[(" ", Tone::Inherit), (notice, Tone::Strong)]);
        put(
            [self.notice.map_or_else(|| look.hints(hints), notice).style(look.tone(Tone::Bar))],
            keys,
            buffer,
        );
        match own.get(self.call) {
            Some(marks) => self.draw_call(marks, rest, buffer),
            None => put(
                [look.line(&[(" ", Tone::Dim), (t("Nobody had a call."), Tone::Dim)])],
                rest,
                buffer,
            ),
        }
    }

    fn own(&self) -> &[Marks<'_>] {
        self.all.get(self.trainee).map_or(&[], Vec::as_slice)
    }

    fn heading(&self, width: usize) -> Vec<Line<'static>> {
        let (look, title) =
            (self.look, format!(" PEJL  {}  {}", t("EXERCISE"), self.run.heading()));
        let verdict = self.run.trainees.get(self.trainee).map(|trainee| {
            let verdict = Verdict::of(self.run, self.own());
            let tone = match verdict.outcome {
                Outcome::Passed => Tone::Good,
                Outcome::NotPassed => Tone::Bad,
                Outcome::Unfinished => Tone::Warn,
            };
            Line::from(look.column(
                &format!(" {}: {}", trainee.name, verdict.in_words()),
                width,
                tone,
            ))
        });
        let top =
            Line::from(look.column(&title, width, Tone::Inherit)).style(look.tone(Tone::Exercise));
        [top].into_iter().chain(verdict).collect()
    }

    /// Its title, and the rows round the selected one. Each comes with whether its words are bad
    /// news, and with fewer words for where they do not fit.
    fn table(
        &self,
        headings: Row,
        rows: impl Iterator<Item = (Row, bool, String)>,
        selected: usize,
        area: Rect,
    ) -> Vec<Line<'static>> {
        let (look, room) = (self.look, usize::from(area.height.saturating_sub(1)));
        let columns = (1..7).filter(|column| *column != 2 || area.width >= WIDE);
        let widths = |gap: usize| headings.each_ref().map(|it| gap + it.width().max(5));
        let needed = LABEL + columns.clone().map(|it| widths(2)[it]).sum::<usize>() + LAST;
        let widths = widths(if needed <= area.width.into() { 2 } else { 1 });
        let line = |(row, is_bad, shorter): (Row, bool, String), mark: &str, tone| {
            let figures: String = columns
                .clone()
                .map(|it| format!("{:>1$}", look.fit(&row[it]), widths[it]))
                .collect();
            let mut line = look.span(mark, Tone::Strong) + look.column(&row[0], LABEL - 1, tone);
            line.push_span(look.span(&(figures + "  "), tone));
            let left = usize::from(area.width).saturating_sub(line.width());
            let words =
                if row[7].width() > left && !shorter.is_empty() { &shorter } else { &row[7] };
            line + look.column(words, left, if is_bad { Tone::Bad } else { tone })
        };
        let shown =
            rows.enumerate().skip((selected + 1).saturating_sub(room)).map(|(index, row)| {
                let (mark, tone) =
                    if index == selected { ("▶", Tone::Selected) } else { (" ", Tone::Inherit) };
                line(row, mark, Tone::Inherit).style(look.tone(tone))
            });
        [line((headings.clone(), false, String::new()), " ", Tone::Title)]
            .into_iter()
            .chain(shown)
            .collect()
    }

    fn draw_call(&self, marks: &Marks, area: Rect, buffer: &mut Buffer) {
        let look = self.look;
        let columns = [Constraint::Length((area.width / 3).max(40)), Constraint::Fill(1)];
        let [left, map] = Layout::horizontal(columns).spacing(1).areas(area);
        let words = self.words(marks, left.width.into());
        put(paged(look, &marks.work.truth.caller, words, ("Space", self.page), left), left, buffer);

        let (scene, frame) = (marks.scene(), marks.frame());
        let mut fitted = scene.clone();
        fitted.rivals.push((&frame, String::new()));
        let view = self.atlas.fit(&fitted, (map.width.into(), map.height.into()));
        if let Some(view) = view.filter(|_| !map.is_empty()) {
            look.paint(&self.atlas.draw(&view, &scene, look.map_style()), map, buffer);
        }
    }

    fn words(&self, marks: &Marks, width: usize) -> Vec<Line<'static>> {
        let wrap = |lead, words: &str, tone| self.look.wrap((lead, tone), words, tone, width);
        let rule = |title| self.look.rule(title, ("", Tone::Dim), width);
        let mut lines = Vec::from_iter(
            marks
                .mistakes
                .iter()
                .flat_map(|it| wrap(" ! ", &text::capitalised(it.words()), Tone::Bad)),
        );
        if lines.is_empty() {
            lines = wrap(" ", t("No mistakes."), Tone::Good);
        }
        lines.extend(marks.remarks().iter().flat_map(|remark| wrap(" ", remark, Tone::Inherit)));
        lines.push(rule(t("What happened")));
        let says = Some(t(&marks.work.truth.says)).filter(|words| !words.is_empty());
        lines.extend(says.into_iter().flat_map(|words| wrap(" ", words, Tone::Dim)));
        for (after, said) in marks.events() {
            lines.extend(self.look.wrap(
                (&format!("{:>5} ", minutes(after)), Tone::Dim),
                &said,
                Tone::Inherit,
                width,
            ));
        }
        let common = if self.all.len() > 1 { table::common_mistakes(self.all) } else { Vec::new() };
        lines.extend((!common.is_empty()).then(|| rule(t("The class"))));
        lines.extend(common.iter().flat_map(|words| wrap(" ", words, Tone::Inherit)));
        lines
    }
}
