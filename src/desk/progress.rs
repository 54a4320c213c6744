//! How far a call has come, by its signalling. Several servers tell of the same steps, and one of
//! them may be late, so a step counts only if the call has not passed it.

use serde::{Deserialize, Serialize};

use super::{Event, Line};
use crate::call::Ending;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    /// How often the call has been released and has gone on all the same.
    pub round: u32,
    pub step: Step,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Step {
    Line(Line),
    Ended(Ending),
}

/// A later one is greater.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Stage {
    pub round: u32,
    step: u8,
}

impl Progress {
    /// What signalling said, if that is what the event is of.
    pub fn of(event: &Event) -> Option<Self> {
        match event {
            Event::Progressed { line, round, .. } => {
                Some(Self { round: (*round)?, step: Step::Line(*line) })
            }
            Event::HungUp { ending, round, .. } => {
                Some(Self { round: (*round)?, step: Step::Ended(ending.clone()) })
            }
            _ => None,
        }
    }

    /// There is none where a release is only taken to have been missed.
    pub(super) fn stage(&self) -> Option<Stage> {
        let step = match self.step {
            Step::Line(Line::Ringing) => 0,
            Step::Line(Line::Answered) => 1,
            Step::Ended(Ending::Unseen) => return None,
            Step::Ended(_) => 2,
        };
        Some(Stage { round: self.round, step })
    }
}
