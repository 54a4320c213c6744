//! The operator's screen: a picture of the desk, and keys that become commands.
//!
//! The console folds the desk's records into a copy of its own. It has no clock and does no I/O;
//! [`Terminal`] does both for it.

mod actions;
mod bindings;
mod camera;
mod dialogs;
mod draw;
mod hand_over;
mod keymap;
mod layout;
mod look;
mod model;
mod mouse;
mod options;
mod panes;
mod replay;
mod screen;
mod state;
mod terminal;
mod welcome;

use std::collections::HashMap;

use crossterm::event::{Event as TerminalEvent, KeyEventKind};
use jiff::{SignedDuration, Timestamp};
use ratatui::layout::Rect;

pub use bindings::Bindings;
pub use look::{GlyphChoice, Look, ThemeChoice, Tone};
pub use options::{Mode, Options};
pub use panes::put;
pub use replay::Replay;
pub use screen::{Caption, Effect, Input, Screen};
pub use terminal::{InputQueue, Terminal};
pub use welcome::offers_demo;

use crate::clock::Clock;
use crate::desk::{Act, Attention, Call, CallId, Command, Desk, Event, Origin, Record, Refusal};
use crate::map::Atlas;
use crate::position::LatLon;
use crate::text::{self, translate_message};
use camera::Camera;
use dialogs::Dialog;
use layout::Layout;
use model::Model;
use state::{Calls, Focus, OwnLinks, Selection, Time};

const NOTICE_TIME: SignedDuration = SignedDuration::from_secs(5);

pub struct Console {
    model: Model,
    clock: Clock,
    screen: Rect,
    bell: bool,
    home: Option<LatLon>,
    /// The first call in sight in the list.
    list_top: usize,
    /// Leaves out the calls that other desks have.
    only_mine: bool,
    caption: Caption,
    cameras: HashMap<Option<CallId>, Camera>,
    full_map: bool,
    /// Where the mouse was last seen while dragging the map.
    dragging: Option<(u16, u16)>,
    dialog: Option<Box<dyn Dialog>>,
    notice: Option<(String, Timestamp)>,
    effects: Vec<Effect>,
}

impl Console {
    pub fn new(desk: Desk, atlas: Atlas, options: Options, look: Look) -> Self {
        let Options { name, formats, bell, keys, zone, centre, mode } = options;
        let model = Model {
            calls: Calls::new(desk.clone(), name, mode),
            selection: Selection::default(),
            time: Time::new(zone),
            links: OwnLinks::default(),
            atlas,
            look,
            formats,
            keys,
        };
        let mut console = Self {
            model,
            clock: Clock::Real,
            screen: Rect::default(),
            bell,
            home: centre,
            list_top: 0,
            only_mine: false,
            caption: Caption::new(),
            cameras: HashMap::new(),
            full_map: false,
            dragging: None,
            dialog: None,
            notice: None,
            effects: Vec::new(),
        };
        console.replace_desk(desk);
        console
    }

    fn replace_desk(&mut self, desk: Desk) {
        self.model.calls.desk = desk;
        self.cameras
            .retain(|call, _| call.is_none_or(|call| self.model.calls.desk.call(call).is_some()));
        if self.model.call().is_none() {
            let first = self.listed().next().map(|call| call.id);
            self.model.selection.select(first);
        }
    }

    pub fn update(&mut self, input: Input, now: Timestamp) -> Vec<Effect> {
        let recorded = if let Input::Record(record) = &input { Some(record.at) } else { None };
        let is_in_hall = self.model.calls.is_in_hall();
        self.model.time.set(now, recorded, is_in_hall);
        let now = self.model.time.now;
        self.notice.take_if(|(_, since)| now.duration_since(*since).abs() >= NOTICE_TIME);
        match input {
            Input::Terminal(event) => self.react(event),
            Input::Record(record) => self.receive(&record),
            Input::Refused(refusal) => self.say(match refusal {
                Refusal::Taken(_) | Refusal::NoSuchDesk(_) => {
                    translate_message(&refusal.to_string())
                }
                _ => text::capitalised(&translate_message(&refusal.to_string())),
            }),
            Input::Desk(desk) => self.replace_desk(*desk),
            Input::Searched(query, calls) => self.model.calls.receive_search(&query, &calls),
            Input::Link(name, state) => drop(self.model.links.states.insert(name, state)),
            Input::Clock(clock) => self.clock = clock,
            Input::Caption(caption) => self.caption = caption,
            Input::Broken(what) => self.model.links.broken = Some(what),
            Input::Done | Input::Stop => self.effects.push(Effect::Quit),
            Input::Redraw => {}
        }
        self.keep_selection_in_sight();
        let query = self.model.caller_query();
        self.effects.extend(self.model.calls.search_by_caller(query).map(Effect::Search));
        std::mem::take(&mut self.effects)
    }

    fn react(&mut self, event: TerminalEvent) {
        match event {
            // Windows reports a key's release too.
            TerminalEvent::Key(key) if key.kind != KeyEventKind::Release => {
                self.notice = None;
                self.press(key);
            }
            // Outside a field, pasted text must not pass for keys.
            TerminalEvent::Paste(text) => {
                self.with_dialog(|dialog, model| dialog.paste(&text, model))
            }
            TerminalEvent::Mouse(mouse) if self.dialog.is_none() => self.point(mouse),
            TerminalEvent::Resize(cols, rows) => self.screen = Rect::new(0, 0, cols, rows),
            _ => {}
        }
    }

    fn receive(&mut self, record: &Record) {
        self.model.calls.desk.apply(record);
        match &record.event {
            Event::Arrived { call, origin, .. } => {
                let is_ours = matches!(origin, Origin::Hand { .. })
                    && record.by.desk() == Some(&self.model.calls.name);
                // Safety rule 7.
                if is_ours || self.model.selection.call.is_none() {
                    self.model.selection.select(Some(*call));
                }
                self.effects.extend((self.bell && !is_ours).then_some(Effect::Bell));
            }
            Event::Acted { call, act: Act::Close, .. } => {
                self.cameras.remove(&Some(*call));
                if self.model.selection.call == Some(*call) {
                    let next = self.listed().find(|open| open.id > *call).or(self.listed().last());
                    self.model.selection.select(next.map(|call| call.id));
                }
            }
            Event::BetterFix { call, .. }
                if self
                    .model
                    .calls
                    .waiting()
                    .any(|(it, why)| it.id == *call && why == Attention::BetterFix) =>
            {
                self.model.selection.select(self.model.selection.call.or(Some(*call)));
                self.effects.extend(self.bell.then_some(Effect::Bell));
            }
            // The mark has become the X.
            Event::Acted { call, act: Act::StatePlace { .. } }
                if record.by.desk() == Some(&self.model.calls.name) =>
            {
                self.cameras.remove(&Some(*call));
                if self.model.selection.call == Some(*call) {
                    self.model.selection.focus = Focus::Calls;
                }
            }
            Event::Acted { act: Act::Give(desk), .. } if *desk == self.model.calls.name => {
                self.effects.extend(self.bell.then_some(Effect::Bell))
            }
            _ => {}
        }
    }

    fn keep_selection_in_sight(&mut self) {
        let rows = usize::from(self.layout().list.height).max(1);
        let index =
            self.listed().position(|call| Some(call.id) == self.model.selection.call).unwrap_or(0);
        let last_top = self.listed().count().saturating_sub(rows);
        self.list_top = self.list_top.min(last_top).clamp(index.saturating_sub(rows - 1), index);
    }

    /// The selected call is never left out, so that it does not vanish under the operator.
    fn listed(&self) -> impl Iterator<Item = &Call> {
        self.model.calls.desk.open_calls().filter(|call| {
            !self.only_mine
                || Some(call.id) == self.model.selection.call
                || self.model.calls.attention(call).is_some()
                || self.model.calls.desk.other_holder(call, Some(&self.model.calls.name)).is_none()
        })
    }

    fn layout(&self) -> Layout {
        self.layout_of(self.screen)
    }

    fn layout_of(&self, screen: Rect) -> Layout {
        let caption_rows = match self.model.calls.mode {
            Mode::Exercise { caption_rows } => caption_rows.min(2 + u16::from(screen.height >= 30)),
            Mode::Replay => 1,
            Mode::Live => 0,
        };
        let readout_rows =
            panes::map::readout_rows(self.model.selection.focus, self.pin(), &self.model.formats);
        Layout::of(screen, self.full_map, readout_rows, caption_rows)
    }

    fn act(&mut self, call: CallId, act: Act) {
        self.effects.push(Effect::Send(Command::Act(call, act)));
    }

    /// Shows a line in the key bar for a few seconds.
    fn say(&mut self, notice: impl Into<String>) {
        self.notice = Some((notice.into(), self.model.time.now));
    }
}

impl Screen for Console {
    fn take(&mut self, input: Input) -> Vec<Effect> {
        let clock = if let Input::Clock(clock) = input { clock } else { self.clock };
        self.update(input, clock.now())
    }

    fn draw(&self, frame: &mut ratatui::Frame) {
        self.paint(frame);
    }

    fn time(&self) -> Clock {
        self.clock
    }
}

#[cfg(test)]
mod tests;
