//! Which of a scenario's hints a trainee has come to.

use std::collections::VecDeque;

use jiff::{SignedDuration, Timestamp};

use super::scenario::{Hint, Step};
use super::{Simulation, colleague};
use crate::desk::{Act, Event, Record};

/// For this long, what the colleague has done is told in place of a hint.
const TOLD_FOR: SignedDuration = SignedDuration::from_secs(5);

/// It keeps no records, so it may follow a desk for hours.
pub struct Hints {
    began: Timestamp,
    left: VecDeque<Hint>,
    has_hung_up: bool,
    colleague_acted: Option<Timestamp>,
}

impl Hints {
    pub fn new(simulation: &Simulation) -> Self {
        let left = simulation.scenario().hints.clone().into();
        Self { began: simulation.began, left, has_hung_up: false, colleague_acted: None }
    }

    /// Hints are met in order. A hang-up counts whenever it came, and closing passes over the rest.
    pub fn follow(&mut self, record: &Record) {
        // Whoever works on a call has taken it.
        let taken = matches!(record.event, Event::Acted { .. }).then_some(Step::Take);
        let step = step_of(&record.event);
        if step == Some(Step::HandOver) && record.by == colleague::actor() {
            self.colleague_acted = Some(record.at);
        }
        taken.into_iter().chain(step).for_each(|step| self.meet(step, record.at));
    }

    pub fn meet(&mut self, step: Step, now: Timestamp) {
        self.has_hung_up |= step == Step::HangUp;
        let reach = if step == Step::Close { usize::MAX } else { 1 };
        let done = self.due(now).take(reach).position(|hint| hint.until == Some(step));
        self.left.drain(..done.map_or(0, |index| index + 1));
        if self.has_hung_up && self.due(now).next().and_then(|it| it.until) == Some(Step::HangUp) {
            self.left.pop_front();
        }
    }

    /// A lead and its words. In English, for the console to translate.
    pub fn caption(&mut self, now: Timestamp) -> Option<(String, String)> {
        if self.colleague_acted.is_some_and(|at| now.duration_since(at) < TOLD_FOR) {
            let words = "Nobody had handed the position over, so Sam just did.";
            return Some(("Colleague".into(), words.into()));
        }
        self.due(now).next().map(|hint| ("Hint".into(), hint.text.clone()))
    }

    /// From the latest hint whose time has come, up to the first whose time has not.
    fn due(&mut self, now: Timestamp) -> impl Iterator<Item = &Hint> {
        let now = now.duration_since(self.began).as_secs_f64();
        let latest = self.left.iter().rposition(|hint| hint.at.is_some_and(|at| at <= now));
        self.left.drain(..latest.unwrap_or(0));
        self.left.iter().take_while(move |hint| hint.at.is_none_or(|at| at <= now))
    }
}

fn step_of(event: &Event) -> Option<Step> {
    match event {
        Event::Arrived { .. } => Some(Step::Call),
        Event::Answered { answer, .. } | Event::Pushed { answer, .. } => {
            answer.outcome.is_ok().then_some(Step::Fix)
        }
        Event::HungUp { .. } | Event::Acted { act: Act::MarkHungUp, .. } => Some(Step::HangUp),
        Event::Acted { act: Act::Position(_), .. } => Some(Step::Position),
        Event::Acted { act: Act::StatePlace { .. }, .. } => Some(Step::Place),
        Event::Acted { act: Act::Note(_), .. } => Some(Step::Note),
        Event::Acted { act: Act::HandOver { .. }, .. } => Some(Step::HandOver),
        Event::Acted { act: Act::Close, .. } => Some(Step::Close),
        _ => None,
    }
}
