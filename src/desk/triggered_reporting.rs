//! Triggered reporting: when a network is asked to report by itself, and when to stop.

use jiff::Timestamp;

use super::{Call, Site, WatchStep};
use crate::call::Service;
use crate::position::{RequestKind, Source, Watch};

const ABSENT: u16 = 5;

impl Site {
    /// What has to be sent so that the network watches for what is wanted, and for nothing else.
    pub(super) fn watch_step(&self, call: &Call, now: Timestamp) -> Option<WatchStep> {
        let wanted = self.wanted_watch(call).filter(|_| now < self.automatic_ends(call));
        let Some(current) = &call.watching.current else {
            let (watch, question) = (wanted?, self.question(call, RequestKind::Current).ok()?);
            return Some(WatchStep::Start { question, watch, until: self.automatic_ends(call) });
        };
        let is_wanted =
            wanted == Some(current.watch) && call.network.as_ref() == Some(&current.network);
        let ticket = current.ticket.as_ref().filter(|_| !is_wanted)?.clone();
        Some(WatchStep::Stop { network: current.network.clone(), ticket })
    }

    pub(super) fn watch_ends(&self, call: &Call) -> Option<Timestamp> {
        call.watching.running().map(|_| self.automatic_ends(call))
    }

    fn wanted_watch(&self, call: &Call) -> Option<Watch> {
        let network = self
            .network(call.network.as_deref()?)
            .filter(|network| !network.services.is_empty())?;
        if call.closed.is_some() || !self.is_repeating(call) {
            return None;
        }
        let watch = match call.failure() {
            Some(failure)
                if failure.code() == Some(ABSENT) && network.offers(Service::Availability) =>
            {
                Watch::Return
            }
            _ if network.offers(Service::Tracking)
                && call.hung_up.is_none()
                && call.fixes_from(Source::Network).next().is_some() =>
            {
                Watch::Movement { seconds: self.policy.repeat.as_secs().try_into().ok()? }
            }
            _ => return None,
        };
        Some(watch).filter(|watch| !call.watching.refused.contains(&(network.name.clone(), *watch)))
    }
}
