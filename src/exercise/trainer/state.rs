//! What the trainer's screen holds.

use std::sync::Arc;

use jiff::Timestamp;
use ratatui::layout::Rect;

use crate::console::{Guard, Look};
use crate::exercise::class::Class;
use crate::exercise::scenario::{Caller, Trouble};
use crate::map::{Atlas, View};

pub const SPEEDS: [u32; 4] = [1, 2, 4, 8];
pub const ZOOM_STEP: f64 = 1.6;

/// What a key does to a caller, by their index in the scenario.
pub enum Deed {
    HangUp(usize),
    Disturb(usize, Trouble),
}

pub struct TrainerScreen {
    pub(super) class: Arc<Class>,
    pub(super) atlas: Atlas,
    pub(super) look: Look,
    pub(super) screen: Rect,
    /// Into the scenario's callers. Until one is picked, it is the latest to have called.
    pub(super) picked: Option<usize>,
    /// Into `SPEEDS`. It is kept through a pause.
    pub(super) speed: usize,
    pub(super) zoom: i32,
    /// Of what there is to read out. After the last comes the first again.
    pub(super) page: usize,
    /// While a call is being placed, the view whose middle it will come from.
    pub(super) placing: Option<View>,
    pub(super) is_ending: bool,
    pub(super) notice: String,
    /// By the real clock. The notice gives way to the keys a little later.
    pub(super) last_key: Timestamp,
    pub(super) guard: Guard<Deed>,
}

impl TrainerScreen {
    pub fn new(class: Arc<Class>, atlas: Atlas, look: Look) -> Self {
        Self {
            class,
            atlas,
            look,
            screen: Rect::default(),
            picked: None,
            speed: 0,
            zoom: 0,
            page: 0,
            placing: None,
            is_ending: false,
            notice: String::new(),
            last_key: Timestamp::MIN,
            guard: Guard::default(),
        }
    }

    /// The callers' indexes, in the order that they call.
    pub(super) fn timeline(&self) -> Vec<usize> {
        let callers = &self.class.simulation.scenario().callers;
        let mut order: Vec<usize> = (0..callers.len()).collect();
        order.sort_by(|a, b| callers[*a].at.total_cmp(&callers[*b].at));
        order
    }

    pub(super) fn selected(&self) -> (usize, Caller) {
        let (order, now) = (self.timeline(), self.class.simulation.elapsed());
        let callers = &self.class.simulation.scenario().callers;
        let index =
            self.picked.or(order.into_iter().rfind(|index| callers[*index].at <= now)).unwrap_or(0);
        (index, callers[index].clone())
    }
}
