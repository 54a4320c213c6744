//! What the callers have answered at one desk.

use super::Simulation;
use crate::console::{Told, Topic};
use crate::desk::CallId;

/// Asking on and on adds nothing beyond this.
const MAX_KEPT: usize = 10_000;

#[derive(Default)]
pub struct Interviews {
    pub told: Vec<Told>,
}

impl Interviews {
    /// `caller` is their place in the scenario. Where it gives them no answers at all, a trainer
    /// who leads makes them up.
    pub fn ask(
        &mut self,
        (caller, call): (usize, CallId),
        topic: Topic,
        simulation: &Simulation,
    ) -> Told {
        let (at, now) = (simulation.now(), simulation.elapsed());
        let caller = &simulation.scenario().callers[caller];
        let before = self.told.iter().rfind(|it| (it.call, it.topic) == (call, topic));
        let words =
            match caller.answers.next(topic, now - caller.at, before.map(|it| it.words.as_str())) {
                Some(words) => words,
                None if simulation.is_led && caller.answers.all.is_empty() => {
                    "(Ask the trainer, who speaks for this caller.)"
                }
                None => "I do not know.",
            };
        let told = Told { at, call, topic, words: words.into() };
        self.told.extend((self.told.len() < MAX_KEPT).then(|| told.clone()));
        told
    }
}
