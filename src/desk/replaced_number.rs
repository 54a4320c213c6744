//! When the network replaces the number that a phone has claimed. Whatever was found by that number
//! is about somebody else, and is withdrawn (safety rule 4).

use jiff::Timestamp;

use super::call::Weighed;
use super::{Answer, Attempt, Call, Trigger};
use crate::position::{Cause, Labels, Occasion, Source};

impl Call {
    /// The call has just been given its new number.
    pub(super) fn withdraw_findings(&mut self, at: Timestamp) {
        let own = Labels::from(&*self.setup);
        let was_by_number = |attempt: &Attempt| match (attempt.trigger, attempt.answer()) {
            (Trigger::Pushed(occasion), Some(answer)) => {
                let is_aml = answer.outcome.as_ref().is_ok_and(|fix| fix.source == Source::Aml);
                (is_aml || occasion != Occasion::Handset)
                    && !own.name_the_same_phone(&answer.labels)
            }
            _ => attempt.question.as_ref().is_some_and(|it| self.setup.has_outranked(&it.msid)),
        };
        let withdrawn: Vec<usize> =
            self.attempts.iter().filter(|it| was_by_number(it)).map(|it| it.number).collect();
        for attempt in self.attempts.iter_mut().filter(|it| withdrawn.contains(&it.number)) {
            let (at, answer) =
                attempt.answered.take().map_or((at, None), |(at, it)| (at, Some(it)));
            attempt.answered = Some((at, Answer::withdrawn(answer)));
        }
        // A crossing goes with its arcs.
        self.fixes.retain(|it| {
            it.id.attempt().map_or(it.is_stated(), |number| !withdrawn.contains(&number))
        });
        self.chosen = self.chosen.filter(|id| self.fix(*id).is_some());
        (self.labels, self.weighed) = (own, Weighed::default());
    }
}

impl Answer {
    /// The messages stay, for whoever asks what happened.
    pub(super) fn withdrawn(answer: Option<Self>) -> Self {
        Self {
            outcome: Err(Cause::NumberReplaced.into()),
            address: Default::default(),
            labels: Labels::default(),
            circumstances: None,
            simulated: answer.as_ref().is_some_and(|it| it.simulated),
            from_standby: false,
            clock_ahead: None,
            exchanges: answer.map(|it| it.exchanges).unwrap_or_default(),
        }
    }
}
