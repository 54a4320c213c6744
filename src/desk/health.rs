//! Whether each network and feed works. A fault stays until something disproves it (rule 10).

use std::collections::BTreeMap;

use jiff::{SignedDuration, Timestamp};
use serde::{Deserialize, Serialize};

use super::{Answer, FeedState, LinkNews};
use crate::position::{Cause, Failure, TlsFault};
use crate::text::t;

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Health {
    networks: BTreeMap<String, Evidence>,
    feeds: BTreeMap<String, FeedState>,
    desks: Vec<String>,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
struct Evidence {
    /// Why the main server cannot be connected to.
    main: Option<Failure>,
    standby: Option<Result<(), Failure>>,
    /// A fault that only a request shows, and so only a request can clear.
    service: Option<Failure>,
    last_served: Option<Timestamp>,
    served_by_standby: bool,
    clock_ahead: Option<SignedDuration>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum NetworkState<'a> {
    /// It has been neither probed nor asked.
    Unknown,
    Ok,
    /// The main server is out, and the standby serves.
    OnStandby,
    /// The main server works, and the standby does not.
    StandbyDown(&'a Failure),
    Down(&'a Failure),
}

impl NetworkState<'_> {
    pub fn label(&self) -> String {
        match self {
            Self::Unknown => t("untried").into(),
            Self::Ok => t("ok").into(),
            Self::OnStandby => t("on standby").into(),
            Self::StandbyDown(_) => t("standby DOWN").into(),
            Self::Down(failure) if failure.cause == Cause::Unreachable => t("DOWN").into(),
            Self::Down(failure) => failure.label().to_uppercase(),
        }
    }
}

impl Health {
    pub fn network(&self, name: &str) -> NetworkState<'_> {
        let Some(known) = self.networks.get(name) else { return NetworkState::Unknown };
        match (&known.main, &known.standby, &known.service) {
            (Some(failure), None | Some(Err(_)), _) | (_, _, Some(failure)) => {
                NetworkState::Down(failure)
            }
            (Some(_), ..) => NetworkState::OnStandby,
            _ if known.served_by_standby => NetworkState::OnStandby,
            (None, Some(Err(failure)), _) => NetworkState::StandbyDown(failure),
            _ => NetworkState::Ok,
        }
    }

    /// Negative for a clock that is behind ours, and `None` unless it is shown to be off.
    pub fn clock_ahead(&self, network: &str) -> Option<SignedDuration> {
        self.networks.get(network)?.clock_ahead
    }

    pub fn feeds(&self) -> impl Iterator<Item = (&str, &FeedState)> {
        self.feeds.iter().map(|(name, state)| (name.as_str(), state))
    }

    /// Empty outside a hall.
    pub fn desks(&self) -> &[String] {
        &self.desks
    }

    pub fn forget(&mut self, feed: &str) {
        self.feeds.remove(feed);
    }

    pub(super) fn knows(&self, news: &LinkNews) -> bool {
        match news {
            LinkNews::Desks(desks) => self.desks == *desks,
            LinkNews::Clock { network, ahead } => self.clock_ahead(network) == *ahead,
            LinkNews::Feed { name, state } => self.feeds.get(name) == Some(state),
            LinkNews::Probed { network, main, standby } => {
                self.networks.get(network).is_some_and(|k| k.main == *main && k.standby == *standby)
            }
        }
    }

    pub(super) fn receive(&mut self, news: &LinkNews) {
        match news.clone() {
            LinkNews::Desks(desks) => self.desks = desks,
            LinkNews::Clock { network, ahead } => {
                self.networks.entry(network).or_default().clock_ahead = ahead
            }
            LinkNews::Feed { name, state } => drop(self.feeds.insert(name, state)),
            LinkNews::Probed { network, main, standby } => {
                let known = self.networks.entry(network).or_default();
                known.served_by_standby &= known.main.is_none() || main.is_some();
                (known.main, known.standby) = (main, standby);
            }
        }
    }

    pub(super) fn answered(
        &mut self,
        network: &str,
        answer: &Answer,
        asked: Timestamp,
        at: Timestamp,
    ) {
        let known = self.networks.entry(network.into()).or_default();
        match answer.outcome.as_ref().err().filter(|failure| concerns_every_call(failure)) {
            // The network has served since this was asked, so the fault is over.
            Some(_) if known.last_served.is_some_and(|served| served > asked) => {}
            // nginx refuses our certificate only in answer to a request, and passes every probe.
            Some(failure) if failure.cause == Cause::Tls(TlsFault::OursRefused) => {
                known.service = Some(failure.clone())
            }
            Some(failure) if matches!(failure.cause, Cause::Unreachable | Cause::Tls(_)) => {
                known.main = Some(failure.clone());
                known.standby = known.standby.as_ref().map(|_| Err(failure.clone()));
            }
            Some(failure) => known.service = Some(failure.clone()),
            None => {
                known.service = None;
                known.last_served = Some(at);
                known.served_by_standby = answer.from_standby;
                if answer.from_standby {
                    known.standby = Some(Ok(()));
                } else {
                    known.main = None;
                }
            }
        }
    }
}

/// False for what is the matter with one phone only.
pub(super) fn concerns_every_call(failure: &Failure) -> bool {
    match failure.cause {
        Cause::Result(code) => matches!(code, 1 | 3 | 101 | 103..=109 | 207),
        Cause::NoPlace(_)
        | Cause::Empty
        | Cause::AddressOnly
        | Cause::WrongCaller
        | Cause::NumberReplaced
        | Cause::Interrupted
        | Cause::NoHall => false,
        _ => true,
    }
}
