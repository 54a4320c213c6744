//! What new settings mean for the calls that are open.

use std::sync::Arc;

use jiff::Timestamp;

use super::health::concerns_every_call;
use super::{Actor, Call, Desk, Event, Plan, Record, Site, Trigger};
use crate::position::RequestKind;

impl Desk {
    /// Settings are mostly changed to mend something, so a call that they had left without a
    /// position gets another try.
    pub fn reconfigure(&mut self, site: Arc<Site>, now: Timestamp) -> Vec<Record> {
        let before = std::mem::replace(&mut self.site, site);
        if self.is_passive {
            return Vec::new();
        }
        let moves = self.open_calls().filter_map(|call| self.rerouting(call, &before));
        let mut records = self.commit(&Actor::Pejl, moves.collect(), now);
        let retries = self.open_calls().filter_map(|call| self.retrying(call, now));
        records.extend(self.commit(&Actor::Pejl, retries.collect(), now));
        records
    }

    /// A network that somebody has named for the call stands for as long as there is one of that name.
    fn rerouting(&self, call: &Call, before: &Site) -> Option<Event> {
        let current = call.network.as_deref();
        let was_routed =
            !call.is_network_chosen && before.routed(&call.setup, current) == call.network;
        let has_none = current.is_none_or(|name| self.site.network(name).is_none());
        let network = self.site.routed(&call.setup, current).filter(|_| was_routed || has_none);
        (network.is_some() && network != call.network).then(|| Event::Amended {
            call: call.id,
            setup: Arc::clone(&call.setup),
            network,
            origin: call.origin.clone(),
            earlier: call.earlier.clone(),
            key: None,
        })
    }

    /// Within the time that any retry has (safety rule 13).
    fn retrying(&self, call: &Call, now: Timestamp) -> Option<Event> {
        let is_due = self.site.plan(call, now) == Plan::Refused
            && call.failure().is_some_and(concerns_every_call)
            && call.repeat != Some(false)
            && now <= self.site.automatic_ends(call);
        is_due.then(|| self.asking(call, Trigger::Retry, RequestKind::Current).ok())?
    }
}
