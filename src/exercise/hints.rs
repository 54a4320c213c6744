//! Which of a scenario's hints a trainee has come to.

use super::scenario::{Hint, Step};
use crate::desk::{Act, Event, Record};

/// Hints are met in order. A hang-up counts whenever it came, and closing passes over the rest.
pub fn next_hint<'a>(hints: &'a [Hint], records: &[Record]) -> Option<&'a Hint> {
    let steps = records.iter().filter_map(|record| match &record.event {
        Event::Arrived { .. } => Some(Step::Call),
        Event::Answered { answer, .. } | Event::Pushed { answer, .. } => {
            answer.outcome.is_ok().then_some(Step::Fix)
        }
        Event::HungUp { .. } | Event::Acted { act: Act::MarkHungUp, .. } => Some(Step::HangUp),
        Event::Acted { act: Act::Take, .. } => Some(Step::Take),
        Event::Acted { act: Act::Position(_), .. } => Some(Step::Position),
        Event::Acted { act: Act::Note(_), .. } => Some(Step::Note),
        Event::Acted { act: Act::HandOver { .. }, .. } => Some(Step::HandOver),
        Event::Acted { act: Act::Close, .. } => Some(Step::Close),
        _ => None,
    });
    let (mut left, mut has_hung_up) = (hints, false);
    for step in steps {
        has_hung_up |= step == Step::HangUp;
        let reach = if step == Step::Close { left.len() } else { 1 };
        left = left
            .iter()
            .take(reach)
            .position(|hint| hint.until == step)
            .map_or(left, |done| &left[done + 1..]);
        if has_hung_up && left.first().is_some_and(|hint| hint.until == Step::HangUp) {
            left = &left[1..];
        }
    }
    left.first()
}
