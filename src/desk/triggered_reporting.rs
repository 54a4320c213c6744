//! Triggered reporting: when a network is asked to report by itself, and when to stop.

use jiff::{SignedDuration, Timestamp};

use super::{Call, Exchange, Site, WatchStep};
use crate::call::Service;
use crate::position::{Failure, Occasion, RequestKind, Source, Watch};

const ABSENT: u16 = 5;
const CANCELLED: u16 = 114;
/// Repeating takes over when a report is this much later than promised.
const REPORT_OVERDUE: SignedDuration = SignedDuration::from_secs(10);

/// A call has at most one watch at a time.
#[derive(Debug, Clone, Default)]
pub struct Watching {
    current: Option<Current>,
    /// A network that has turned a watch down is not asked for the same again.
    refused: Vec<(String, Watch)>,
    /// Why the latest start or stop failed.
    pub failure: Option<Failure>,
    /// Of the latest start and stop.
    pub exchanges: Vec<Exchange>,
}

#[derive(Debug, Clone)]
struct Current {
    network: String,
    watch: Watch,
    /// Unknown until the network has answered.
    ticket: Option<String>,
    heard: Timestamp,
}

impl Watching {
    pub(super) fn is_starting(&self) -> bool {
        self.current.as_ref().is_some_and(|current| current.ticket.is_none())
    }

    /// The network and the `req_id`.
    pub(super) fn running(&self) -> Option<(&str, &str)> {
        self.current
            .as_ref()
            .and_then(|current| Some((current.network.as_str(), current.ticket.as_deref()?)))
    }

    pub fn awaits_return(&self) -> bool {
        self.running().is_some()
            && self.current.as_ref().is_some_and(|current| current.watch == Watch::Return)
    }

    /// Until when the network's reports stand in for repeating.
    pub(super) fn followed_until(&self) -> Option<Timestamp> {
        let Some(Current { watch: Watch::Movement { seconds }, ticket: Some(_), heard, .. }) =
            self.current
        else {
            return None;
        };
        heard.checked_add(SignedDuration::from_secs(seconds.into()) + REPORT_OVERDUE).ok()
    }

    pub(super) fn step(&mut self, step: &WatchStep, at: Timestamp) {
        match step {
            WatchStep::Start { question, watch, .. } => {
                self.current = Some(Current {
                    network: question.network.clone(),
                    watch: *watch,
                    ticket: None,
                    heard: at,
                });
            }
            WatchStep::Started { outcome, exchanges } => {
                (self.failure, self.exchanges) = (outcome.clone().err(), exchanges.clone());
                match (outcome, &mut self.current) {
                    (Ok(ticket), Some(current)) => current.ticket = Some(ticket.clone()),
                    _ => self.give_up(),
                }
            }
            WatchStep::Stop { .. } => self.current = None,
            WatchStep::Stopped { failure, exchanges } => {
                self.failure.clone_from(failure);
                self.exchanges.extend_from_slice(exchanges);
            }
        }
    }

    pub(super) fn receive(&mut self, occasion: Occasion, failure: Option<&Failure>, at: Timestamp) {
        match (occasion, failure, &mut self.current) {
            (Occasion::Interval | Occasion::Return, Some(failure), _)
                if failure.code() == Some(CANCELLED) =>
            {
                self.give_up()
            }
            (Occasion::Interval, None, Some(current)) => current.heard = at,
            _ => {}
        }
    }

    fn give_up(&mut self) {
        self.refused.extend(self.current.take().map(|current| (current.network, current.watch)));
    }
}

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
