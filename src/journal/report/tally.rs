//! Counts calls into a report.

use std::collections::BTreeMap;

use jiff::Timestamp;

use super::Figures;
use super::measure::Measure;
use crate::desk::Call;
use crate::position::{Failure, Source};

#[derive(Debug, Default)]
pub struct Report {
    /// `None` is for calls whose network never became known.
    pub networks: BTreeMap<Option<String>, Group>,
    pub total: Group,
    /// Calls that a simulated network or handset has answered about. They are in no figure.
    pub simulated: u64,
}

/// One network's calls, or everyone's.
#[derive(Debug, Default)]
pub struct Group {
    pub calls: u64,
    /// When the first and the last arrived.
    pub span: Option<[Timestamp; 2]>,
    pub figures: Figures,
    pub sources: BTreeMap<Source, Figures>,
    pub with_handset_fix: u64,
    pub by_hand: u64,
    pub by_hand_without_reason: u64,
    pub requests: u64,
    /// By the cause's label in English, and its MLP result. A server's own words may name a caller.
    failures: BTreeMap<(&'static str, Option<u16>), Failed>,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Failed {
    pub cause: &'static str,
    pub code: Option<u16>,
    pub requests: u64,
    /// Calls that got no position, and whose last request failed in this way.
    pub calls: u64,
}

impl Report {
    pub(super) fn add(
        &mut self,
        call: &Call,
        (whole, sources): &(Measure, BTreeMap<Source, Measure>),
    ) {
        if call.is_simulated() {
            self.simulated += 1;
            return;
        }
        self.groups(call.network.as_ref())
            .into_iter()
            .for_each(|it| it.add_call(call, whole, sources));
        // A request counts for the network that was asked, which need not be the call's in the end.
        let requests = call.attempts.iter().filter_map(|it| Some((it, it.question.as_ref()?)));
        let last_failed =
            requests.clone().rfind(|(it, _)| it.failure().is_some()).map(|(it, _)| it.number);
        for (attempt, question) in requests {
            let is_fatal = !whole.is_positioned && last_failed == Some(attempt.number);
            for group in self.groups(Some(&question.network)) {
                group.add_request(attempt.failure(), is_fatal);
            }
        }
    }

    fn groups(&mut self, network: Option<&String>) -> [&mut Group; 2] {
        [self.networks.entry(network.cloned()).or_default(), &mut self.total]
    }
}

impl Group {
    fn add_call(&mut self, call: &Call, whole: &Measure, sources: &BTreeMap<Source, Measure>) {
        let [first, last] = self.span.unwrap_or([call.arrived; 2]);
        self.span = Some([first.min(call.arrived), last.max(call.arrived)]);
        self.calls += 1;
        self.figures.add(whole);
        sources.iter().for_each(|(source, it)| self.sources.entry(*source).or_default().add(it));
        self.with_handset_fix += u64::from(sources.keys().any(|source| source.is_handset()));
        self.by_hand += u64::from(call.reason.is_some() || call.lacks_reason());
        self.by_hand_without_reason += u64::from(call.lacks_reason());
    }

    fn add_request(&mut self, failure: Option<&Failure>, is_fatal: bool) {
        self.requests += 1;
        let Some((cause, code)) = failure.map(|it| (it.label(), it.code())) else { return };
        let failed = self.failures.entry((cause, code)).or_insert(Failed {
            cause,
            code,
            ..Failed::default()
        });
        failed.requests += 1;
        failed.calls += u64::from(is_fatal);
    }

    /// The commonest first.
    pub fn failures(&self) -> Vec<Failed> {
        let mut failures = Vec::from_iter(self.failures.values().copied());
        failures.sort_by_key(|failed| std::cmp::Reverse(failed.requests));
        failures
    }
}
