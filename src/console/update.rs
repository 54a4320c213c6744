//! What each input does to the console.

use std::collections::HashSet;
use std::time::Duration;

use crossterm::event::{Event as TerminalEvent, KeyEventKind};
use jiff::{SignedDuration, Timestamp};
use ratatui::Frame;
use ratatui::layout::Rect;

use super::dialogs::Kind;
use super::handlers::request::say_refused;
use super::handlers::{Request, bell, reload, request};
use super::{Console, Effect, Input, Screen};
use crate::clock::Clock;
use crate::desk::{CallId, Record};

const NOTICE_TIME: SignedDuration = SignedDuration::from_secs(5);

/// The time that is shown may stand still or hurry, in an exercise or a replay.
#[derive(Clone, Copy)]
pub struct Now {
    pub shown: Timestamp,
    pub real: Timestamp,
}

impl Now {
    pub fn showing(shown: Timestamp) -> Self {
        Self { shown, real: Timestamp::now() }
    }
}

impl From<Timestamp> for Now {
    fn from(now: Timestamp) -> Self {
        Self { shown: now, real: now }
    }
}

impl Console {
    pub fn update(&mut self, input: Input, now: impl Into<Now>) -> Vec<Effect> {
        let Now { shown, real } = now.into();
        let recorded = match &input {
            // What has been handed in may be old, and then tells nothing of the hall's clock.
            Input::Record(it) if it.stamp.is_none() || it.at > self.model.time.now => Some(it.at),
            _ => None,
        };
        self.model.time.set(shown, recorded, self.model.calls.is_in_hall());
        self.model.time.real = real;
        self.notice.take_if(|(_, since)| real.duration_since(*since).abs() >= NOTICE_TIME);

        let open = self.open_selection();
        // A key has settled what was held by now, however late it is read.
        let mut requests = self.receive(input);
        requests.extend(self.guard.due(real).into_iter().flat_map(|deed| deed(&self.model)));
        let mut effects: Vec<Effect> =
            requests.into_iter().filter_map(|it| self.grant(it)).collect();

        if open.is_some() && open == self.model.selection.call && self.open_selection().is_none() {
            self.tell_of_lost_selection();
        }
        self.map.keep_road_in_step(&self.model);
        self.list.keep_selection_in_sight(&self.model, self.layout().list.height.into());
        let query = self.model.caller_query();
        effects.extend(self.model.calls.search_by_caller(query).map(Effect::Search));
        effects
    }

    fn open_selection(&self) -> Option<CallId> {
        let call = self.model.calls.desk.call(self.model.selection.call?)?;
        call.closed.is_none().then_some(call.id)
    }

    /// A question about the call is withdrawn. A note that is being written is still saved on it.
    fn tell_of_lost_selection(&mut self) {
        self.dialog.take_if(|dialog| dialog.kind() == Kind::Choice);
        if let Some(notice) = request::say_gone(&self.model) {
            self.grant(notice);
        }
    }

    fn receive(&mut self, input: Input) -> Vec<Request> {
        match input {
            Input::Terminal(event) => return self.receive_event(event),
            Input::Record(record) => return self.receive_record(&record),
            Input::Refused(refusal) => return vec![say_refused(&refusal)],
            Input::Done | Input::Stop => return vec![Request::Effect(Effect::Quit)],
            Input::Desk(desk) => self.replace_desk(*desk),
            Input::Site(site) => {
                let desk = &mut self.model.calls.desk;
                desk.adopt(*site, desk.health().clone());
            }
            Input::Reloaded(outcome) => return reload::tell(outcome, self.dialog.is_some()),
            Input::Erased(calls) => self.forget(&calls),
            Input::Searched(query, calls) => self.model.calls.receive_search(&query, &calls),
            Input::Link(name, state) => drop(self.model.links.states.insert(name, state)),
            Input::Broken(place) => self.model.links.broken = Some(place),
            Input::Clock(clock) => self.clock = clock,
            Input::Caption(caption) => self.caption = caption,
            Input::Told(told) => self.model.calls.hear(told),
            Input::Redraw => return self.with_dialog(|dialog, model| dialog.refresh(model)),
        }
        Vec::new()
    }

    /// A page may hold the selected call's own words.
    fn forget(&mut self, erased: &HashSet<CallId>) {
        self.model.calls.forget(erased);
        self.map.forget_calls_not_at(&self.model.calls.desk);
        self.model.selection.from_journal.take_if(|call| erased.contains(&call.id));
        if self.model.selection.call.is_some_and(|call| erased.contains(&call)) {
            self.dialog.take_if(|dialog| dialog.kind() != Kind::Field);
        }
    }

    fn receive_event(&mut self, event: TerminalEvent) -> Vec<Request> {
        match event {
            // Windows reports a key's release too.
            TerminalEvent::Key(key) if key.kind != KeyEventKind::Release => {
                self.notice = None;
                self.press(key)
            }
            TerminalEvent::Paste(text) => self.paste(&text),
            TerminalEvent::Mouse(mouse) if self.dialog.is_none() => {
                Vec::from_iter(self.point(mouse))
            }
            TerminalEvent::Resize(cols, rows) => {
                self.screen = Rect::new(0, 0, cols, rows);
                Vec::new()
            }
            _ => Vec::new(),
        }
    }

    fn receive_record(&mut self, record: &Record) -> Vec<Request> {
        self.model.calls.desk.apply(record);
        let model = &self.model;
        let rings = self.has_bell && bell::rings(record, &model.calls);
        let requests = [
            self.list.receive(record, model),
            self.map.receive(record, model),
            self.undo.receive(record, model),
            rings.then_some(Request::Effect(Effect::Bell)),
        ];
        requests.into_iter().flatten().collect()
    }
}

impl Screen for Console {
    fn take(&mut self, input: Input) -> Vec<Effect> {
        let clock = if let Input::Clock(clock) = input { clock } else { self.clock };
        self.update(input, Now::showing(clock.now()))
    }

    fn draw(&self, frame: &mut Frame) {
        self.paint(frame);
    }

    fn time(&self) -> Clock {
        self.clock
    }

    fn due_in(&self) -> Option<Duration> {
        self.guard.due_in(Timestamp::now())
    }
}
