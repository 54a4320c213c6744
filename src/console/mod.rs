//! The operator's screen: a picture of the desk, and keys that become commands.
//!
//! The console applies the desk's records to a copy of its own. It has no clock and does no I/O;
//! [`Terminal`] does both for it.
//!
//! An input goes through `update`, `ignore_typing` and `route_input` to one of the `handlers` or
//! `dialogs`, which read the `model`. Then `draw` gives each of the `panes` what it shows.

mod custom_keys;
mod dialogs;
mod draw;
mod guard;
mod handlers;
mod ignore_typing;
mod keymap;
mod layout;
mod look;
mod model;
mod options;
mod panes;
mod questions;
mod replay;
mod route_input;
mod screen;
mod state;
mod terminal;
mod update;
mod welcome;

use jiff::Timestamp;
use ratatui::layout::Rect;

pub use custom_keys::Bindings;
pub use guard::{Caution, Guard, Verdict, quitting_notice, typing_notice};
pub use look::{GlyphChoice, Look, ThemeChoice, Tone};
pub use options::{Mode, Options};
pub use panes::put;
pub use questions::{Told, Topic};
pub use replay::Replay;
pub use screen::{Caption, Effect, Input, Reloaded, Screen};
pub use terminal::{InputQueue, Terminal};
pub use welcome::offers_demo;

use crate::clock::Clock;
use crate::desk::Desk;
use crate::map::Atlas;
use dialogs::Dialog;
use handlers::request::Deed;
use handlers::{CallList, Map, Undo};
use layout::Layout;
use model::Model;
use state::{Calls, OwnLinks, ScreenBefore, Selection, Time};

pub struct Console {
    model: Model,
    list: CallList,
    map: Map,
    undo: Undo,
    dialog: Option<Box<dyn Dialog>>,
    guard: Guard<Deed>,
    before: Option<ScreenBefore>,
    /// A line in the key bar, and since when.
    notice: Option<(String, Timestamp)>,
    caption: Caption,
    has_bell: bool,
    clock: Clock,
    screen: Rect,
}

impl Console {
    pub fn new(desk: Desk, atlas: Atlas, options: Options, look: Look) -> Self {
        let Options { name, formats, bell, keys, zone, centre, mode } = options;
        let mut model = Model {
            calls: Calls::new(desk, name, mode),
            selection: Selection::default(),
            time: Time::new(zone),
            links: OwnLinks::default(),
            atlas,
            look,
            formats,
            keys: keys.with_questions(matches!(mode, Mode::Exercise { .. })),
        };
        let list = CallList::default();
        model.selection.select(list.first(&model));
        Self {
            model,
            list,
            map: Map::new(centre),
            undo: Undo::default(),
            dialog: None,
            guard: Guard::default(),
            before: None,
            notice: None,
            caption: Caption::new(),
            has_bell: bell,
            clock: Clock::Real,
            screen: Rect::default(),
        }
    }

    fn replace_desk(&mut self, desk: Desk) {
        self.map.forget_calls_not_at(&desk);
        self.model.calls.desk = desk;
        if self.model.selection.call.is_none() {
            self.model.selection.select(self.list.first(&self.model));
        }
    }

    fn layout(&self) -> Layout {
        self.layout_of(self.screen)
    }

    fn layout_of(&self, screen: Rect) -> Layout {
        let model = &self.model;
        let caption_rows = match model.calls.mode {
            Mode::Exercise { caption_rows } => caption_rows.min(2 + u16::from(screen.height >= 30)),
            Mode::Replay => 1,
            Mode::Live => 0,
        };
        let readout_rows =
            panes::map::readout_rows(model.selection.focus, self.map.pin(model), &model.formats);
        Layout::of(screen, self.map.is_full, readout_rows, caption_rows)
    }
}

#[cfg(test)]
mod tests;
