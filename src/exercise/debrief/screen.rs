//! The debrief in the terminal: its keys, and the replay of a call.

use std::sync::Arc;
use std::time::Duration;

use crossterm::event::{Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};
use jiff::Timestamp;
use ratatui::Frame;

use super::Run;
use super::marks::Marks;
use super::panes::Panes;
use crate::clock::Clock;
use crate::console::{Caution, Guard, Verdict, quitting_notice, typing_notice};
use crate::console::{Console, Effect, Input, Look, Options, Replay, Screen};
use crate::desk::Desk;
use crate::journal;
use crate::map::Atlas;

pub struct Debrief<'a> {
    run: &'a Run,
    marks: Vec<Vec<Marks<'a>>>,
    atlas: Atlas,
    options: Options,
    look: Look,
    trainee: usize,
    call: usize,
    page: usize,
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
            page: 0,
            size: (0, 0),
            replay: None,
            guard: Guard::default(),
            notice: None,
        }
    }

    fn press(&mut self, key: KeyEvent, now: Timestamp) -> Option<Effect> {
        let caution = match key.code {
            KeyCode::Char('q' | 'r') | KeyCode::Enter => Caution::Lone,
            KeyCode::Char(' ') => Caution::Harmless,
            _ => Caution::Unbound,
        };
        self.notice = None;
        match self.guard.press(key, caution, now) {
            Verdict::Confirmed(quit) | Verdict::Obey(Some(quit)) => return Some(quit),
            Verdict::Obey(None) => return self.obey(key),
            Verdict::Typed => self.notice = Some(typing_notice()),
            Verdict::Cancelled => {}
        }
        None
    }

    fn obey(&mut self, key: KeyEvent) -> Option<Effect> {
        let trainees = self.marks.len().max(1);
        self.page = if key.code == KeyCode::Char(' ') { self.page + 1 } else { 0 };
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
        let Marks { trainee, work, .. } = self.selected()?;
        let records = trainee
            .records
            .iter()
            .filter(|record| !only_this_call || record.event.call() == Some(work.call.id));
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
        let Self { run, ref atlas, look, trainee, call, page, notice, .. } = *self;
        Panes { run, all: &self.marks, atlas, look, trainee, call, page, notice }
            .draw(frame.buffer_mut());
    }

    fn time(&self) -> Clock {
        self.replay.as_ref().map_or(Clock::Real, Replay::time)
    }
}
