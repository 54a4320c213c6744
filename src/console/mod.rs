//! The operator's screen: a picture of the desk, and keys that become commands.
//!
//! The console folds the desk's records into a copy of its own. It has no clock and does no I/O;
//! [`Terminal`] does both for it.

mod actions;
mod camera;
mod dialogs;
mod keymap;
mod layout;
mod look;
mod palette;
mod panes;
mod pointer;
mod terminal;
mod welcome;

use std::collections::HashMap;
use std::sync::Arc;

use crossterm::event::{Event as TerminalEvent, KeyEventKind};
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};
use ratatui::layout::Rect;

pub use look::{GlyphChoice, Look, ThemeChoice};
pub use terminal::{Inbox, Terminal};
pub use welcome::offers_demo;

use crate::desk::{
    Act, Call, CallId, Command, Desk, Event, Origin, Record, Refusal, Sighting, Site,
};
use crate::map::Atlas;
use crate::position::{Format, LatLon};
use crate::text;
use camera::Camera;
use dialogs::Dialog;
use layout::Layout;

const NOTICE_TIME: SignedDuration = SignedDuration::from_secs(5);

#[derive(Debug, Clone)]
pub struct Options {
    pub name: String,
    pub formats: Vec<Format>,
    pub bell: bool,
    pub zone: TimeZone,
    /// What the map shows while there is no position.
    pub centre: Option<LatLon>,
    pub exercise: bool,
}

pub enum Input {
    Terminal(TerminalEvent),
    Record(Record),
    Refused(Refusal),
    /// Time has passed, or map data has been loaded.
    Redraw,
    /// A thread has panicked.
    Broken(String),
    Stop,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Effect {
    Send(Command),
    Copy(String),
    Bell,
    /// Draw every cell again.
    Repaint,
    Quit,
}

/// What the arrow keys move.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Focus {
    Calls,
    /// An attempt of the selected call, whose fix is then the one shown.
    History(usize),
    Cursor(LatLon),
}

pub struct Console {
    desk: Desk,
    atlas: Atlas,
    options: Options,
    look: Look,
    now: Timestamp,
    screen: Rect,
    selected: Option<CallId>,
    /// The first call in sight in the list.
    list_top: usize,
    focus: Focus,
    cameras: HashMap<Option<CallId>, Camera>,
    full_map: bool,
    /// Where the mouse was last seen while dragging the map.
    dragging: Option<(u16, u16)>,
    dialog: Option<Box<dyn Dialog>>,
    notice: Option<(String, Timestamp)>,
    broken: Option<String>,
    effects: Vec<Effect>,
}

impl Console {
    pub fn new(site: Arc<Site>, atlas: Atlas, options: Options, look: Look) -> Self {
        Self {
            desk: Desk::new(site),
            atlas,
            options,
            look,
            now: Timestamp::UNIX_EPOCH,
            screen: Rect::default(),
            selected: None,
            list_top: 0,
            focus: Focus::Calls,
            cameras: HashMap::new(),
            full_map: false,
            dragging: None,
            dialog: None,
            notice: None,
            broken: None,
            effects: Vec::new(),
        }
    }

    pub fn update(&mut self, input: Input, now: Timestamp) -> Vec<Effect> {
        self.now = now;
        self.notice.take_if(|(_, since)| now.duration_since(*since).abs() >= NOTICE_TIME);
        match input {
            Input::Terminal(event) => self.react(event),
            Input::Record(record) => self.hear(&record),
            Input::Refused(refusal) => self.say(text::capitalised(&refusal.to_string())),
            Input::Broken(what) => self.broken = Some(what),
            Input::Stop => self.effects.push(Effect::Quit),
            Input::Redraw => {}
        }
        self.keep_selection_in_sight();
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
                self.with_dialog(|dialog, console| dialog.paste(&text, console))
            }
            TerminalEvent::Mouse(mouse) if self.dialog.is_none() => self.point(mouse),
            TerminalEvent::Resize(cols, rows) => self.screen = Rect::new(0, 0, cols, rows),
            _ => {}
        }
    }

    fn hear(&mut self, record: &Record) {
        self.desk.apply(record);
        match &record.event {
            Event::Arrived { call, origin, .. } => {
                let is_ours = *origin == Origin::Hand(self.options.name.clone());
                // Safety rule 7.
                if is_ours || self.selected.is_none() {
                    self.select(Some(*call));
                }
                self.effects.extend((self.options.bell && !is_ours).then_some(Effect::Bell));
            }
            Event::Acted { call, act: Act::Close, .. } => {
                self.cameras.remove(&Some(*call));
                if self.selected == Some(*call) {
                    let next = self.desk.open_calls().find(|open| open.id > *call);
                    self.select(next.or(self.desk.open_calls().next_back()).map(|call| call.id));
                }
            }
            _ => {}
        }
    }

    fn select(&mut self, call: Option<CallId>) {
        if self.selected != call {
            (self.selected, self.focus) = (call, Focus::Calls);
        }
    }

    fn keep_selection_in_sight(&mut self) {
        let rows = usize::from(self.layout().list.height).max(1);
        let index =
            self.desk.open_calls().position(|call| Some(call.id) == self.selected).unwrap_or(0);
        let last_top = self.desk.open_calls().len().saturating_sub(rows);
        self.list_top = self.list_top.min(last_top).clamp(index.saturating_sub(rows - 1), index);
    }

    fn call(&self) -> Option<&Call> {
        self.desk.call(self.selected?)
    }

    /// The fix on the screen: the headline, unless the history is being looked through.
    fn shown(&self) -> Option<&Sighting> {
        match self.focus {
            Focus::History(attempt) => self.call()?.sighting(attempt),
            _ => self.call()?.headline(),
        }
    }

    fn layout(&self) -> Layout {
        Layout::of(self.screen, self.full_map, self.readout_rows())
    }

    fn is_exercise(&self) -> bool {
        self.options.exercise || self.desk.is_exercise()
    }

    fn clock(&self, time: Timestamp) -> String {
        time.to_zoned_datetime(self.options.zone.clone()).strftime("%T").to_string()
    }

    fn act(&mut self, call: CallId, act: Act) {
        self.effects.push(Effect::Send(Command::Act { call, by: self.options.name.clone(), act }));
    }

    /// Shows a line in the key bar for a few seconds.
    fn say(&mut self, notice: impl Into<String>) {
        self.notice = Some((notice.into(), self.now));
    }
}

#[cfg(test)]
mod tests;
