//! Triggered reporting for one call: what its network has been asked to report by itself.

use jiff::{SignedDuration, Timestamp};

use super::{Exchange, WatchStep};
use crate::position::{Failure, Occasion, Watch};

const CANCELLED: u16 = 114;
/// Repeating takes over when a report is this much later than promised.
const REPORT_OVERDUE: SignedDuration = SignedDuration::from_secs(10);

/// A call has at most one watch at a time.
#[derive(Debug, Clone, Default)]
pub struct Watching {
    pub(super) current: Option<Current>,
    /// A network that has turned a watch down is not asked for the same again.
    pub(super) refused: Vec<(String, Watch)>,
    /// Why the latest start or stop failed.
    pub failure: Option<Failure>,
    /// Of the latest start and stop.
    pub exchanges: Vec<Exchange>,
}

#[derive(Debug, Clone)]
pub(super) struct Current {
    pub network: String,
    pub watch: Watch,
    /// Unknown until the network has answered.
    pub ticket: Option<String>,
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
