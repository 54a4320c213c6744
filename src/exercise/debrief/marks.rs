//! One trainee's mark for one call.

use super::Mistake;
use super::checks::Blame;
use super::run::{Run, Trainee};
use super::work::Work;
use crate::exercise::scenario::Injected;

#[derive(Debug)]
pub struct Marks<'a> {
    /// The caller's place in the scenario, from 0.
    pub index: usize,
    pub trainee: &'a Trainee,
    pub work: Work<'a>,
    pub mistakes: Vec<Mistake>,
    /// What would have been mistakes, but for a fault.
    pub excused: Vec<Mistake>,
}

impl Run {
    /// For each call that the trainee had.
    pub(super) fn marks<'a>(&'a self, trainee: &'a Trainee) -> Vec<Marks<'a>> {
        let judge = |(index, id): &(usize, _)| {
            let work = Work::of(self, self.truths.get(*index)?, trainee, *id)?;
            let checks = work.checks(self.injected.contains(&Injected::HangUp(*index)));
            let with =
                |wanted| checks.iter().filter(|(_, it)| *it == wanted).map(|it| it.0).collect();
            Some(Marks {
                index: *index,
                trainee,
                mistakes: with(Blame::Own),
                excused: with(Blame::Excused),
                work,
            })
        };
        let mut marks = Vec::from_iter(trainee.calls.iter().filter_map(judge));
        marks.sort_by(|a, b| a.work.truth.at.total_cmp(&b.work.truth.at));
        marks
    }

    /// For each trainee.
    pub(super) fn all_marks(&self) -> Vec<Vec<Marks<'_>>> {
        self.trainees.iter().map(|trainee| self.marks(trainee)).collect()
    }
}

impl Marks<'_> {
    /// Of 100. There is none if the exercise ended before there was anything to judge.
    pub fn mark(&self) -> Option<u8> {
        let work = &self.work;
        let mark = self.mistakes.iter().fold(100_u8, |mark, it| mark.saturating_sub(it.cost()));
        let is_owed =
            work.taken.is_none() || work.truth.expect.hand_over && work.hand_overs.is_empty();
        let is_settled = work.closed().is_some() || self.excused.contains(&Mistake::NoHandOver);
        (!is_owed || is_settled || mark == 0).then_some(mark)
    }
}
