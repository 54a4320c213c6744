//! The operator's screen: a picture of the desk, and keys that become commands.
//!
//! The console folds the desk's records into a copy of its own. It has no clock and does no I/O;
//! [`Terminal`] does both for it.

mod actions;
mod bindings;
mod camera;
mod dialogs;
mod hall_clock;
mod hand_over;
mod keymap;
mod layout;
mod look;
mod mouse;
mod options;
mod panes;
mod past_calls;
mod replay;
mod screen;
mod terminal;
mod welcome;

use std::collections::{BTreeMap, HashMap};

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
use crate::desk::{
    Act, Attention, Call, CallId, Command, Condition, Desk, Event, FeedState, Origin, ReceivedFix,
    Record, Refusal,
};
use crate::map::Atlas;
use crate::position::{FixId, LatLon};
use crate::text::{self, t, translate_message};
use camera::Camera;
use dialogs::Dialog;
use hall_clock::HallClock;
use keymap::Action;
use layout::Layout;
use past_calls::PastCalls;

const NOTICE_TIME: SignedDuration = SignedDuration::from_secs(5);

/// What the arrow keys move.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Focus {
    Calls,
    /// A row in the selected call's history, whose fix is then the one shown.
    History(FixId),
    Cursor(LatLon),
}

pub struct Console {
    desk: Desk,
    atlas: Atlas,
    options: Options,
    look: Look,
    clock: Clock,
    hall_clock: HallClock,
    now: Timestamp,
    screen: Rect,
    selected: Option<CallId>,
    /// The first call in sight in the list.
    list_top: usize,
    /// Leaves out the calls that other desks have.
    only_mine: bool,
    focus: Focus,
    past: PastCalls,
    own_links: BTreeMap<&'static str, FeedState>,
    caption: Caption,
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
    pub fn new(desk: Desk, atlas: Atlas, options: Options, look: Look) -> Self {
        let mut console = Self {
            desk: desk.clone(),
            clock: Clock::Real,
            hall_clock: HallClock::default(),
            only_mine: false,
            past: PastCalls::default(),
            own_links: BTreeMap::new(),
            caption: Caption::new(),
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
        };
        console.replace_desk(desk);
        console
    }

    fn replace_desk(&mut self, desk: Desk) {
        self.desk = desk;
        self.cameras.retain(|call, _| call.is_none_or(|call| self.desk.call(call).is_some()));
        if self.call().is_none() {
            let first = self.listed().next().map(|call| call.id);
            self.select(first);
        }
    }

    pub fn update(&mut self, input: Input, now: Timestamp) -> Vec<Effect> {
        let recorded = if let Input::Record(record) = &input { Some(record.at) } else { None };
        let now = if self.is_in_hall() { self.hall_clock.now(now, recorded) } else { now };
        self.now = now;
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
            Input::Searched(query, calls) => self.past.receive(query, calls),
            Input::Link(name, state) => drop(self.own_links.insert(name, state)),
            Input::Clock(clock) => self.clock = clock,
            Input::Caption(caption) => self.caption = caption,
            Input::Broken(what) => self.broken = Some(what),
            Input::Done | Input::Stop => self.effects.push(Effect::Quit),
            Input::Redraw => {}
        }
        self.keep_selection_in_sight();
        self.search_for_caller();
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

    fn receive(&mut self, record: &Record) {
        self.desk.apply(record);
        match &record.event {
            Event::Arrived { call, origin, .. } => {
                let is_ours = matches!(origin, Origin::Hand { .. })
                    && record.by.desk() == Some(&self.options.name);
                // Safety rule 7.
                if is_ours || self.selected.is_none() {
                    self.select(Some(*call));
                }
                self.effects.extend((self.options.bell && !is_ours).then_some(Effect::Bell));
            }
            Event::Acted { call, act: Act::Close, .. } => {
                self.cameras.remove(&Some(*call));
                if self.selected == Some(*call) {
                    let next = self.listed().find(|open| open.id > *call).or(self.listed().last());
                    self.select(next.map(|call| call.id));
                }
            }
            Event::BetterFix { call, .. }
                if self
                    .waiting()
                    .any(|(it, why)| it.id == *call && why == Attention::BetterFix) =>
            {
                self.select(self.selected.or(Some(*call)));
                self.effects.extend(self.options.bell.then_some(Effect::Bell));
            }
            // The mark has become the X.
            Event::Acted { call, act: Act::StatePlace { .. } }
                if record.by.desk() == Some(&self.options.name) =>
            {
                self.cameras.remove(&Some(*call));
                if self.selected == Some(*call) {
                    self.focus = Focus::Calls;
                }
            }
            Event::Acted { act: Act::Give(desk), .. } if *desk == self.options.name => {
                self.effects.extend(self.options.bell.then_some(Effect::Bell))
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
        let index = self.listed().position(|call| Some(call.id) == self.selected).unwrap_or(0);
        let last_top = self.listed().count().saturating_sub(rows);
        self.list_top = self.list_top.min(last_top).clamp(index.saturating_sub(rows - 1), index);
    }

    /// The selected call is never left out, so that it does not vanish under the operator.
    fn listed(&self) -> impl Iterator<Item = &Call> {
        self.desk.open_calls().filter(|call| {
            !self.only_mine
                || Some(call.id) == self.selected
                || self.attention(call).is_some()
                || self.desk.other_holder(call, Some(&self.options.name)).is_none()
        })
    }

    fn attention(&self, call: &Call) -> Option<Attention> {
        self.desk.attention(call, &self.options.name)
    }

    fn waiting(&self) -> impl Iterator<Item = (&Call, Attention)> {
        self.desk.open_calls().filter_map(|call| Some((call, self.attention(call)?)))
    }

    fn is_in_hall(&self) -> bool {
        !self.desk.health().desks().is_empty()
    }

    fn is_cut_off(&self) -> bool {
        self.own_links.values().any(|link| matches!(link.condition, Condition::CutOff(_)))
    }

    /// One at the desk, or the earlier one that is being looked at.
    fn find(&self, id: CallId) -> Option<&Call> {
        self.desk.call(id).or(self.past.viewed.as_ref().filter(|call| call.id == id))
    }

    fn call(&self) -> Option<&Call> {
        self.find(self.selected?)
    }

    /// The fix on the screen: the headline, unless the history is being looked through.
    fn shown(&self) -> Option<&ReceivedFix> {
        match self.focus {
            Focus::History(id) => self.call()?.fix(id),
            _ => self.call()?.headline(),
        }
    }

    fn layout(&self) -> Layout {
        self.layout_of(self.screen)
    }

    fn layout_of(&self, screen: Rect) -> Layout {
        let caption_rows = match self.options.mode {
            Mode::Exercise { caption_rows } => caption_rows.min(2 + u16::from(screen.height >= 30)),
            Mode::Replay => 1,
            Mode::Live => 0,
        };
        Layout::of(screen, self.full_map, self.readout_rows(), caption_rows)
    }

    fn is_exercise(&self) -> bool {
        matches!(self.options.mode, Mode::Exercise { .. }) || self.desk.is_exercise()
    }

    /// In short and in full, unless this is the real thing, now (safety rule 11).
    fn banner(&self) -> Option<[&'static str; 2]> {
        match (self.options.mode == Mode::Replay, self.is_exercise()) {
            (true, true) => Some([t("REPLAY"), t("REPLAY of an EXERCISE")]),
            (true, false) => Some([t("REPLAY"), t("REPLAY: these calls are over")]),
            (false, true) => Some([t("EXERCISE"), t("EXERCISE: simulated networks")]),
            (false, false) => None,
        }
    }

    /// With the date, unless it is today's.
    fn clock(&self, time: Timestamp) -> String {
        let [then, now] = [time, self.now].map(|time| self.options.zone.to_datetime(time));
        then.strftime(if then.date() == now.date() { "%T" } else { "%F %R" }).to_string()
    }

    fn key(&self, action: Action) -> &str {
        self.options.keys.key(action)
    }

    fn act(&mut self, call: CallId, act: Act) {
        self.effects.push(Effect::Send(Command::Act(call, act)));
    }

    /// Shows a line in the key bar for a few seconds.
    fn say(&mut self, notice: impl Into<String>) {
        self.notice = Some((notice.into(), self.now));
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
