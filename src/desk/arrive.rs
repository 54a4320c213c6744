//! A call's arrival, and the numbers that come after it.

use std::sync::Arc;

use jiff::{SignedDuration, Timestamp};

use super::same_phone::{CLAIM, has_sure_number};
use super::{Arrival, Call, CallId, Desk, Event, Origin, Refusal, Site, Trigger};
use crate::call::{Flaw, Setup};
use crate::position::Labels;

/// A position that came this shortly before a redial, and after the hang-up, is the redial's too.
const REDIAL: SignedDuration = SignedDuration::from_secs(30);

impl Desk {
    pub(super) fn arriving(&self, arrival: Arrival, now: Timestamp) -> Result<Vec<Event>, Refusal> {
        let Arrival { setup, origin, network, key, id, other_than } = arrival;
        if self.is_full() {
            return Err(Refusal::Full);
        }
        if self.site.policy.require_reason && origin == (Origin::Hand { reason: None }) {
            return Err(Refusal::NoReason);
        }
        let setup = self.site.without_stand_in(setup);
        let network = network.or_else(|| self.site.routed(&setup, None));
        let labels = Labels::from(&setup);
        let is_same_phone =
            |call: &&Call| call.is_from(&setup, &labels) || call.is_report_of(&setup, &labels);
        let previous = (origin == Origin::Feed && !setup.is_replayed())
            .then(|| self.latest_calls().find(is_same_phone))
            .flatten();
        if let Some(report) = previous.filter(|call| {
            call.is_unclaimed() && call.hung_up.is_none() && now.duration_since(call.began) <= CLAIM
        }) {
            let network = network.or(report.network.clone());
            return Ok(vec![self.claiming(
                report,
                Arrival { network, key, ..Arrival::new(setup, origin) },
                now,
            )]);
        }
        let setup = Arc::new(setup);
        let call = id.filter(|id| self.call(*id).is_none()).unwrap_or(self.last_id.after(now));
        let earlier = self.earlier(&setup, now);
        let inherited = previous.map(|previous| inherit(previous, call, now)).unwrap_or_default();
        Ok([
            vec![Event::Arrived { call, setup, origin, network, earlier, key, other_than }],
            inherited,
        ]
        .concat())
    }

    /// The call itself, after a report of it.
    pub(super) fn claiming(&self, report: &Call, arrival: Arrival, now: Timestamp) -> Event {
        let Arrival { mut setup, origin, network, key, .. } = arrival;
        if matches!(report.origin, Origin::Report(occasion) if has_sure_number(&report.setup, occasion))
        {
            setup.fill_in(Setup::clone(&report.setup));
        }
        let earlier = self.earlier_than(report, &setup, now);
        Event::Amended { call: report.id, setup: setup.into(), network, origin, earlier, key }
    }

    /// A GT or a cell that comes late picks the network, unless the operator has.
    pub(super) fn amending(
        &self,
        call: &Call,
        later: Setup,
        fallback: Option<String>,
        now: Timestamp,
    ) -> Option<Event> {
        let mut setup = Setup::clone(&call.setup);
        let mut later = self.site.without_stand_in(later);
        // Signalling outranks a number that the call has taken from a handset's message.
        if let (Some(ours), Some(theirs), Some(_)) =
            (&setup.a_number, &later.a_number, later.sighting)
            && ours != theirs
            && !setup.outranked.contains(theirs)
            && !later.outranked.contains(ours)
        {
            later.outranked = setup.outranked_with_its_own();
        }
        setup.fill_in(later);
        let routed =
            self.site.routed(&setup, call.network.as_deref()).filter(|_| !call.is_network_chosen);
        (setup != *call.setup || call.network.is_none() && fallback.is_some()).then(|| {
            Event::Amended {
                call: call.id,
                network: routed.or(call.network.clone()).or(fallback),
                origin: call.origin.clone(),
                earlier: self.earlier_than(call, &setup, now),
                key: call.posted.as_ref().map(|(key, _)| key.clone()),
                setup: setup.into(),
            }
        })
    }

    /// For a call that is about to have this setup.
    fn earlier_than(&self, call: &Call, setup: &Setup, now: Timestamp) -> Vec<Timestamp> {
        if call.setup.a_number == setup.a_number {
            call.earlier.clone()
        } else {
            self.earlier(setup, now)
        }
    }

    fn earlier(&self, setup: &Setup, now: Timestamp) -> Vec<Timestamp> {
        setup.a_number.as_ref().map(|number| self.callers.of(number, now)).unwrap_or_default()
    }
}

/// A handset reports before its call is through, and so may have reported to the call before.
fn inherit(previous: &Call, call: CallId, now: Timestamp) -> Vec<Event> {
    let since = previous.attempts.iter().filter(|attempt| {
        previous.hung_up.is_some_and(|end| attempt.asked > end)
            && now.duration_since(attempt.asked) <= REDIAL
    });
    let pushed = since.filter_map(|attempt| match attempt.trigger {
        Trigger::Pushed(occasion) => {
            let answer = attempt
                .answer()
                .filter(|it| !it.simulated)
                .filter(|it| it.outcome.as_ref().is_ok_and(|fix| fix.source.is_handset()))?;
            Some(Event::Pushed { call, occasion, answer: answer.clone() })
        }
        _ => None,
    });
    pushed.collect()
}

impl Site {
    /// A stand-in must not pass for one caller (safety rule 4).
    pub(super) fn without_stand_in(&self, mut setup: Setup) -> Setup {
        if let Some(sent) =
            setup.calling.clone().filter(|_| setup.has_stand_in(&self.networks, self.home))
        {
            setup.a_number = None;
            setup.flaws.retain(|flaw| !matches!(flaw, Flaw::BadNumber { .. } | Flaw::StandIn(_)));
            setup.flaws.push(Flaw::StandIn(sent));
        }
        setup
    }
}
