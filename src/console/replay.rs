//! Plays records in the console, as they once came.

use std::collections::HashMap;
use std::time::Duration;

use crossterm::event::{Event as TerminalEvent, KeyCode, KeyEventKind};
use jiff::{SignedDuration, Timestamp};
use ratatui::Frame;

use super::update::Now;
use super::{Caution, Console, Effect, Input, Mode, Screen};
use crate::clock::Clock;
use crate::desk::{CallId, Desk, Event, Record};
use crate::text::{t, tr};

const SPEEDS: [u32; 7] = [1, 2, 5, 10, 30, 100, 600];
/// With no call open, a longer gap than this is jumped over.
const GAP: SignedDuration = SignedDuration::from_secs(5);

pub struct Replay {
    pub(super) console: Console,
    blank: Desk,
    cues: Vec<Cue>,
    played: usize,
    clock: Clock,
    /// Into `SPEEDS`. It is kept through a pause.
    speed: usize,
    tell: fn(&Record) -> String,
}

/// A record, and when it is played: at its own time, unless the clock had been set back by then.
struct Cue {
    at: Timestamp,
    record: Record,
}

/// Each call's records stay in the order that they were made, whatever the clock did.
fn cues(records: Vec<Record>) -> Vec<Cue> {
    let mut latest: HashMap<CallId, (Timestamp, Timestamp)> = HashMap::new();
    let cue = |record: Record| {
        let (made, played) = latest.entry(record.event.call()?).or_insert((record.at, record.at));
        let mut passed = record.at.duration_since(*made);
        if let Event::ClockSetBack { back, .. } = record.event {
            passed += back;
        }
        // What was handed in late is played where it stands.
        let latest = if record.stamp.is_some() { record.at.max(*made) } else { record.at };
        (*made, *played) = (latest, played.saturating_add(passed.max(SignedDuration::ZERO)).ok()?);
        Some(Cue { at: *played, record })
    };
    let mut cues: Vec<Cue> = records.into_iter().filter_map(cue).collect();
    cues.sort_by_key(|cue| cue.at);
    cues
}

impl Replay {
    /// `tell` puts a record in words.
    pub fn new(mut console: Console, records: Vec<Record>, tell: fn(&Record) -> String) -> Self {
        let cues = cues(records);
        console.model.calls.mode = Mode::Replay;
        let clock = Clock::driven(cues.first().map(|first| first.at).unwrap_or_default(), 1);
        Self {
            blank: console.model.calls.desk.clone(),
            console,
            cues,
            played: 0,
            clock,
            speed: 0,
            tell,
        }
    }

    /// False for a key that is the console's.
    fn steer(&mut self, key: KeyCode) -> bool {
        let (now, is_playing) = (self.clock.now(), self.clock.speed() > 0);
        let time_of = |index: usize| self.cues.get(index).map(|cue| cue.at);
        let (time, plays) = match key {
            KeyCode::Char(' ') => (now, !is_playing),
            KeyCode::Char('.') => (time_of(self.played).unwrap_or(now), false),
            KeyCode::Char(',') => {
                let latest = time_of(self.played.saturating_sub(1));
                let before = self.cues.iter().map(|cue| cue.at).rfind(|at| Some(*at) < latest);
                (before.or(latest).unwrap_or(now), false)
            }
            KeyCode::Home => (time_of(0).unwrap_or(now), true),
            KeyCode::Char(sign @ ('<' | '>')) => {
                self.speed = self
                    .speed
                    .saturating_add_signed(if sign == '>' { 1 } else { -1 })
                    .min(SPEEDS.len() - 1);
                (now, is_playing)
            }
            _ => return false,
        };
        if time < now {
            self.played = 0;
            self.console.model.selection.select(None);
            self.console.replace_desk(self.blank.clone());
        }
        self.clock = Clock::driven(time, if plays { SPEEDS[self.speed] } else { 0 });
        true
    }

    /// Plays what has fallen due, and gives the time that the clock then showed.
    fn play(&mut self) -> Timestamp {
        let is_idle =
            self.console.model.calls.desk.open_calls().len() == 0 && self.clock.speed() > 0;
        if let Some(next) = self
            .cues
            .get(self.played)
            .filter(|next| is_idle && self.clock.now().duration_until(next.at) > GAP)
        {
            self.clock = Clock::driven(next.at, self.clock.speed());
        }
        let now = self.clock.now();
        while let Some(Cue { record, .. }) = self.cues.get(self.played).filter(|cue| cue.at <= now)
        {
            if self.console.model.call().is_some_and(|call| call.closed.is_some()) {
                self.console.model.selection.select(None);
            }
            self.console.update(Input::Record(record.clone()), Now::showing(record.at));
            // A call that is closed stays in sight until another comes.
            if let (Event::Acted { call, .. }, None) =
                (&record.event, self.console.model.selection.call)
            {
                self.console.model.selection.select(Some(*call));
            }
            self.played += 1;
        }
        if let Some(last) = self.cues.last().filter(|_| self.played == self.cues.len()) {
            self.clock = Clock::driven(last.at, 0);
        }
        let (now, last) = (self.clock.now(), self.cues[..self.played].last());
        last.and_then(|cue| now.checked_sub(cue.at.duration_since(cue.record.at)).ok())
            .unwrap_or(now)
    }

    fn caption(&self) -> (String, String) {
        let state = match self.clock.speed() {
            _ if self.played == self.cues.len() => t("The end").into(),
            0 => t("Paused").into(),
            speed => tr!("Playing ×{}", speed),
        };
        let latest = self.cues[..self.played]
            .last()
            .map(|Cue { record, .. }| format!("{}: {}", record.by, (self.tell)(record)));
        (format!("{state}  {}/{}", self.played, self.cues.len()), latest.unwrap_or_default())
    }
}

impl Screen for Replay {
    fn take(&mut self, mut input: Input) -> Vec<Effect> {
        if let Input::Terminal(TerminalEvent::Key(key)) = input
            && key.kind != KeyEventKind::Release
            && self.console.dialog.is_none()
            && self.steer(key.code)
        {
            // A space after a letter makes a word of it.
            self.console.guard.press(key, Caution::Harmless, Timestamp::now());
            self.console.notice = None;
            input = Input::Redraw;
        }
        let now = self.play();
        self.console.caption = vec![self.caption()];
        let mut effects = self.console.update(input, Now::showing(now));
        effects.retain(|effect| !matches!(effect, Effect::Send(_) | Effect::Bell));
        effects
    }

    fn draw(&self, frame: &mut Frame) {
        self.console.paint(frame);
    }

    fn time(&self) -> Clock {
        self.clock
    }

    fn due_in(&self) -> Option<Duration> {
        self.console.due_in()
    }
}
