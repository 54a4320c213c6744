//! One trainee's mark for a whole exercise.

use serde::Serialize;

use super::Mistake;
use super::marks::Marks;
use super::run::{End, Run};
use crate::text::{t, tr};

#[derive(Debug, Clone)]
pub struct Verdict {
    pub calls: usize,
    /// The mean of the marks that its calls have, rounded down.
    pub mark: u8,
    pub pass_mark: u8,
    pub outcome: Outcome,
    /// Once for each call that it was made in.
    pub mistakes: Vec<Mistake>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Outcome {
    Passed,
    NotPassed,
    /// Stopping early must not be a way to pass.
    Unfinished,
}

impl Outcome {
    pub fn words(self) -> &'static str {
        match self {
            Self::Passed => t("passed"),
            Self::NotPassed => t("NOT PASSED"),
            Self::Unfinished => t("unfinished"),
        }
    }
}

impl Verdict {
    pub(super) fn of(run: &Run, marks: &[Marks]) -> Self {
        let judged = Vec::from_iter(marks.iter().filter_map(Marks::mark).map(usize::from));
        let mark = judged.iter().sum::<usize>().checked_div(judged.len()).unwrap_or(0) as u8;
        let is_unfinished = run.end == End::BrokenOff || judged.len() < run.truths.len();
        let outcome = match mark >= run.pass_mark() {
            false if !judged.is_empty() && run.end != End::BrokenOff => Outcome::NotPassed,
            true if !is_unfinished => Outcome::Passed,
            _ => Outcome::Unfinished,
        };
        let mistakes = marks.iter().flat_map(|it| it.mistakes.iter().copied()).collect();
        Self { calls: marks.len(), mark, pass_mark: run.pass_mark(), outcome, mistakes }
    }

    /// "85 of 100, passed. The pass mark is 75."
    pub fn in_words(&self) -> String {
        tr!("{} of 100, {}. The pass mark is {}.", self.mark, self.outcome.words(), self.pass_mark)
    }
}

impl Run {
    /// Each trainee's name, and how they did.
    pub fn verdicts(&self) -> impl Iterator<Item = (&str, Verdict)> {
        self.trainees.iter().map(|it| (it.name.as_str(), Verdict::of(self, &self.marks(it))))
    }
}
