//! The debrief in the terminal: the figures, a map of the selected call, and its replay.

use std::sync::Arc;
use std::time::Duration;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};
use jiff::Timestamp;
use ratatui::Frame;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::Line;

use super::marks::Marks;
use super::{Run, table};
use crate::clock::Clock;
use crate::console::{Caution, Guard, Verdict, quitting_notice, typing_notice};
use crate::console::{Console, Effect, Input, Look, Options, Replay, Screen, Tone, put};
use crate::desk::{self, Desk};
use crate::exercise::scenario::minutes;
use crate::journal;
use crate::map::{Atlas, Mark, Scene};
use crate::position::words;
use crate::text::{t, tr};

pub struct Debrief<'a> {
    run: &'a Run,
    marks: Vec<Vec<Marks<'a>>>,
    atlas: Atlas,
    options: Options,
    look: Look,
    trainee: usize,
    call: usize,
    size: (u16, u16),
    replay: Option<Replay>,
    guard: Guard<Effect>,
    notice: Option<&'static str>,
}

impl<'a> Debrief<'a> {
    pub fn new(run: &'a Run, atlas: Atlas, options: Options, look: Look) -> Self {
        Self {
            run,
            marks: run.all_marks(),
            atlas,
            options,
            look,
            trainee: 0,
            call: 0,
            size: (0, 0),
            replay: None,
            guard: Guard::default(),
            notice: None,
        }
    }

    fn press(&mut self, key: KeyEvent, now: Timestamp) -> Option<Effect> {
        let is_bound = matches!(key.code, KeyCode::Char('q' | 'r') | KeyCode::Enter);
        self.notice = None;
        match self.guard.press(key, if is_bound { Caution::Lone } else { Caution::Unbound }, now) {
            Verdict::Confirmed(quit) | Verdict::Obey(Some(quit)) => return Some(quit),
            Verdict::Obey(None) => return self.obey(key),
            Verdict::Typed => self.notice = Some(typing_notice()),
            Verdict::Cancelled => {}
        }
        None
    }

    fn obey(&mut self, key: KeyEvent) -> Option<Effect> {
        let trainees = self.marks.len().max(1);
        match key.code {
            KeyCode::Char('c') if key.modifiers == KeyModifiers::CONTROL => {
                return Some(Effect::Quit);
            }
            KeyCode::Char('q') => {
                self.guard.hold(Effect::Quit);
                self.notice = Some(quitting_notice());
            }
            KeyCode::Up => self.call = self.call.saturating_sub(1),
            KeyCode::Down => self.call += 1,
            KeyCode::Left | KeyCode::BackTab => {
                self.trainee = (self.trainee + trainees - 1) % trainees
            }
            KeyCode::Right | KeyCode::Tab => self.trainee = (self.trainee + 1) % trainees,
            KeyCode::Enter => self.replay = self.replay(true),
            KeyCode::Char('r') => self.replay = self.replay(false),
            _ => {}
        }
        self.call =
            self.call.min(self.marks.get(self.trainee).map_or(0, Vec::len).saturating_sub(1));
        None
    }

    fn selected(&self) -> Option<&Marks<'a>> {
        self.marks.get(self.trainee)?.get(self.call)
    }

    fn replay(&self, only_this_call: bool) -> Option<Replay> {
        let Marks { trainee, call, .. } = self.selected()?;
        let records = trainee
            .records
            .iter()
            .filter(|record| !only_this_call || record.event.call() == Some(call.id));
        let options = Options { name: trainee.name.clone(), ..self.options.clone() };
        let console = Console::new(
            Desk::new(Arc::new(self.run.site.clone())),
            self.atlas.clone(),
            options,
            self.look,
        );
        let mut replay = Replay::new(console, records.cloned().collect(), journal::describe);
        replay.take(Input::Terminal(Event::Resize(self.size.0, self.size.1)));
        Some(replay)
    }

    /// A table's title, and the rows around the selected one.
    fn table(
        &self,
        headings: table::Row,
        rows: Vec<table::Row>,
        selected: usize,
        area: Rect,
    ) -> Vec<Line<'static>> {
        let (look, room) = (self.look, usize::from(area.height.saturating_sub(1)));
        let line = |[label, a, b, c, d, mistakes]: table::Row, mark: &str, tone, is_fault: bool| {
            let mut line =
                look.span(&format!("{mark} "), Tone::Strong) + look.column(&label, 23, tone);
            line.push_span(look.span(&format!("{a:>6}{b:>10}{c:>11}{d:>12}  "), tone));
            line.push_span(look.column(
                &mistakes,
                usize::from(area.width).saturating_sub(line.width()),
                if is_fault { Tone::Bad } else { tone },
            ));
            line
        };
        let shown = rows.into_iter().enumerate().skip((selected + 1).saturating_sub(room)).map(
            |(index, row)| {
                let is_fault = row[5] != "0";
                let (mark, tone) =
                    if index == selected { ("▶", Tone::Selected) } else { (" ", Tone::Inherit) };
                line(row, mark, Tone::Inherit, is_fault).style(look.tone(tone))
            },
        );
        [line(headings, " ", Tone::Title, false)].into_iter().chain(shown).collect()
    }

    fn words(&self, marks: &Marks, width: usize) -> Vec<Line<'static>> {
        let wrap = |lead, words: &str, tone| self.look.wrap((lead, tone), words, tone, width);
        let mut lines = vec![self.look.rule(&marks.truth.caller, ("", Tone::Dim), width)];
        lines.extend(marks.mistakes.iter().flat_map(|mistake| {
            wrap(" ! ", &crate::text::capitalised(mistake.words()), Tone::Bad)
        }));
        lines.extend(
            marks
                .mistakes
                .is_empty()
                .then(|| wrap(" ", t("No mistakes."), Tone::Good))
                .into_iter()
                .flatten(),
        );
        let error =
            marks.error_in_words().map_or(t("No position was handed over.").into(), |error| {
                tr!("From the handed-over X to the truth @: {}.", error)
            });
        lines.extend(wrap(" ", &error, Tone::Inherit));
        lines.extend(wrap(" ", t(&marks.truth.says), Tone::Dim));
        let common =
            if self.marks.len() > 1 { table::common_mistakes(&self.marks) } else { Vec::new() };
        lines.extend(
            (!common.is_empty()).then(|| self.look.rule(t("The class"), ("", Tone::Dim), width)),
        );
        lines.extend(common.iter().flat_map(|words| wrap(" ", words, Tone::Inherit)));

        lines.push(self.look.rule(t("What happened"), ("", Tone::Dim), width));
        for record in
            marks.trainee.records.iter().filter(|it| it.event.call() == Some(marks.call.id))
        {
            let said = match &record.event {
                desk::Event::Answered { answer, .. } | desk::Event::Pushed { answer, .. } => {
                    match &answer.outcome {
                        Ok(fix) => {
                            format!("{}, {}", words::accuracy(fix.shape.reach_m()), fix.origin())
                        }
                        Err(failure) => failure.label().into(),
                    }
                }
                desk::Event::Acted { .. } | desk::Event::HungUp { .. } => journal::describe(record),
                _ => continue,
            };
            let time = format!(
                "{:>6} ",
                minutes(record.at.duration_since(marks.call.arrived).as_secs_f64())
            );
            let said = said.lines().next().unwrap_or_default().trim_end_matches(':');
            lines.extend(self.look.wrap((&time, Tone::Dim), said, Tone::Inherit, width));
        }
        lines
    }
}

impl Marks<'_> {
    /// The fix that was handed over, or else the best that there was, beside the truth.
    pub(super) fn scene(&self) -> Scene<'_> {
        let shown = self.passed_on.as_ref().map(|(received, _)| received).or(self.call.headline());
        let truth = self
            .passed_on
            .as_ref()
            .map_or(self.truth.route.after(self.truth.lasts), |(_, truth)| *truth);
        Scene {
            fix: shown.map(|it| &*it.fix),
            pin: Some((truth, t("truth").into())),
            renamed: vec![(Mark::Pin, t("truth"))],
            ..Scene::default()
        }
    }
}

impl Screen for Debrief<'_> {
    fn take(&mut self, input: Input) -> Vec<Effect> {
        if let Input::Terminal(Event::Resize(cols, rows)) = input {
            self.size = (cols, rows);
        }
        match (input, &mut self.replay) {
            (Input::Stop, _) => vec![Effect::Quit],
            (input, Some(replay)) => {
                let mut effects = replay.take(input);
                self.replay.take_if(|_| effects.pop_if(|effect| *effect == Effect::Quit).is_some());
                effects
            }
            (Input::Terminal(Event::Key(key)), None) if key.kind != KeyEventKind::Release => {
                Vec::from_iter(self.press(key, Timestamp::now()))
            }
            _ => Vec::from_iter(self.guard.due(Timestamp::now())),
        }
    }

    fn due_in(&self) -> Option<Duration> {
        self.replay.as_ref().map_or(self.guard.due_in(Timestamp::now()), Replay::due_in)
    }

    fn draw(&self, frame: &mut Frame) {
        if let Some(replay) = &self.replay {
            return replay.draw(frame);
        }
        let (look, whole, buffer) = (self.look, frame.area(), frame.buffer_mut());
        buffer.set_style(whole, look.tone(Tone::Page));
        let (class, own) = (
            table::class_rows(self.run, &self.marks),
            self.marks.get(self.trainee).map_or(&[][..], Vec::as_slice),
        );
        // A tall screen has room for a blank row under each table.
        let rows = |count: usize| {
            Constraint::Length(
                (count as u16 + 1 + u16::from(whole.height >= 30)).min(whole.height / 4),
            )
        };
        let parts = [
            Constraint::Length(1),
            rows(class.len()),
            rows(own.len()),
            Constraint::Fill(1),
            Constraint::Length(1),
        ];
        let [top, trainees, calls, rest, keys] = Layout::vertical(parts).areas(whole);
        put(
            [look
                .line(&[(
                    &format!(" PEJL  {}  {}", t("EXERCISE"), self.run.heading()),
                    Tone::Inherit,
                )])
                .style(look.tone(Tone::Exercise))],
            top,
            buffer,
        );
        put(
            self.table(table::headings(t("Medians")), class, self.trainee, trainees),
            trainees,
            buffer,
        );
        put(
            self.table(
                table::headings(t("Calls")),
                own.iter().map(|it| table::row(table::call_label(it), it)).collect(),
                self.call,
                calls,
            ),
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
        let notice = |notice| look.line(&[(" ", Tone::Inherit), (notice, Tone::Strong)]);
        let bar = self.notice.map_or_else(|| look.hints(hints), notice);
        put([bar.style(look.tone(Tone::Bar))], keys, buffer);

        let Some(marks) = self.selected() else {
            return put(
                [look.line(&[(" ", Tone::Dim), (t("Nobody had a call."), Tone::Dim)])],
                rest,
                buffer,
            );
        };
        let [words, map] =
            Layout::horizontal([Constraint::Length(32.max(whole.width / 4)), Constraint::Fill(1)])
                .spacing(1)
                .areas(rest);
        put(self.words(marks, words.width.into()), words, buffer);
        let scene = marks.scene();
        if let Some(view) = self
            .atlas
            .fit(&scene, (map.width.into(), map.height.into()))
            .filter(|_| !map.is_empty())
        {
            look.paint(&self.atlas.draw(&view, &scene, look.map_style()), map, buffer);
        }
    }

    fn time(&self) -> Clock {
        self.replay.as_ref().map_or(Clock::Real, Replay::time)
    }
}
