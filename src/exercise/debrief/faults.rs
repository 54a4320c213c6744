//! What went wrong round the trainees: the scenario's outages, and whatever the trainer injected.

use super::Run;
use super::run::Truth;
use crate::exercise::scenario::{Injected, Outage, Trouble, minutes};
use crate::text::{t, tr};

/// A network's trouble is felt for this many seconds more, until the next request has its answer.
const AFTERMATH: f64 = 15.0;

pub struct Fault {
    /// Seconds from the start of the exercise.
    pub at: f64,
    pub words: String,
}

impl Run {
    /// How many seconds between two times a caller's network gave no good answers.
    pub(super) fn troubled(
        &self,
        truth: &Truth,
        [from, to]: [f64; 2],
        counts: impl Fn(&Outage) -> bool,
    ) -> f64 {
        let own = self.outages.iter().filter(|it| it.network == truth.network && counts(it));
        own.map(|it| (to.min(it.at + it.lasts + AFTERMATH) - from.max(it.at)).max(0.0)).sum()
    }

    /// In order. With a caller's place in the scenario, only those that touched that call.
    pub(super) fn faults(&self, caller: Option<usize>) -> Vec<Fault> {
        let truth = caller.and_then(|index| self.truths.get(index));
        let touches = |it: &&Outage| {
            it.at <= self.length
                && truth.is_none_or(|truth| {
                    it.network == truth.network
                        && it.at < truth.at + truth.lasts
                        && truth.at < it.at + it.lasts
                })
        };
        let outages = self.outages.iter().filter(touches).map(|it| self.outage(it));
        let injected = self.injected.iter().filter_map(|injected| {
            let (Injected::Call(index) | Injected::HangUp(index)) = *injected;
            let truth = self.truths.get(index).filter(|_| caller.is_none_or(|it| it == index))?;
            Some(match injected {
                Injected::Call(_) => Fault {
                    at: truth.at,
                    words: tr!("The trainer added a call from {}.", truth.caller),
                },
                Injected::HangUp(_) => Fault {
                    at: truth.at + truth.lasts,
                    words: tr!("The trainer made {} hang up.", truth.caller),
                },
            })
        });
        let mut faults = Vec::from_iter(outages.chain(injected));
        faults.sort_by(|a, b| a.at.total_cmp(&b.at));
        faults
    }

    fn outage(&self, Outage { network, at, lasts, kind, is_injected }: &Outage) -> Fault {
        let (name, long) =
            (self.site.networks.get(*network).map_or("?", |it| &it.name), minutes(*lasts));
        let what = match kind {
            Trouble::Down => tr!("{} was down for {}", name, long),
            Trouble::Error => tr!("{} gave errors for {}", name, long),
            Trouble::Slow => tr!("{} was slow for {}", name, long),
        };
        let why = if *is_injected { t("injected by the trainer") } else { t("as in the scenario") };
        Fault { at: *at, words: format!("{what}, {why}.") }
    }
}
