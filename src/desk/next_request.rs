//! When a call is positioned without the operator asking (safety rule 13).

use jiff::{SignedDuration, Timestamp};
use serde::{Deserialize, Serialize};

use super::{Attempt, Call, Line, Origin, Policy, Question, Site, Trigger};
use crate::call::Network;
use crate::position::RequestKind;

/// The waits after the first, second and later failures in a row.
const BACK_OFF_SECONDS: [i64; 5] = [2, 4, 8, 16, 30];
/// A number that may be only the phone's own claim waits this long for a proxy's copy of the call.
const FOR_A_PROXY: SignedDuration = SignedDuration::from_millis(500);

impl Policy {
    pub(super) fn deferral_ends(&self, attempt: &Attempt) -> Option<Timestamp> {
        attempt
            .deferred
            .as_ref()
            .filter(|_| attempt.answered.is_none())
            .map(|deferral| later(deferral.at, self.timeout))
    }

    pub(super) fn closing(&self, call: &Call) -> Option<Timestamp> {
        let wait = self
            .close_after
            .filter(|_| call.closed.is_none() && call.watching.running().is_none())
            .filter(|_| call.unseen_better_fix().is_none())?;
        Some(later(call.hung_up.unwrap_or(later(call.began, self.max_call)), wait))
    }

    pub(super) fn given_up(&self, call: &Call) -> Option<Timestamp> {
        let (line, since) = call.line.filter(|_| call.hung_up.is_none())?;
        Some(later(since, if line == Line::Ringing { self.max_ringing } else { self.max_call }))
    }
}

/// What the desk will do next about a call's position, or why it will do nothing.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Plan {
    Due {
        at: Timestamp,
        trigger: Trigger,
    },
    Asking {
        since: Timestamp,
    },
    /// The network reports by itself. Unless it has by then, repeating takes over.
    Followed {
        until: Timestamp,
    },
    Blocked(Obstacle),
    Off,
    /// It is from a recording, and so is positioned only when the operator asks.
    Recorded,
    /// The same request would only be refused again.
    Refused,
    /// The call is closed, has hung up, or has reached its greatest age.
    Ended,
}

/// Why a call cannot be positioned at all.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[serde(rename_all = "snake_case")]
pub enum Obstacle {
    #[error("No network is set up, so this call cannot be positioned.")]
    NoNetworks,
    #[error("No GT or cell names a known network, so one must be chosen.")]
    UnknownNetwork,
    #[error(
        "{0} cannot be asked without an A-number: no stand-in is agreed (no_number_msid). \
         Ask the caller where they are."
    )]
    NoStandIn(String),
}

impl Site {
    /// What would be sent to position this call.
    pub fn question(&self, call: &Call, request_kind: RequestKind) -> Result<Question, Obstacle> {
        let network = self.network_to_ask(call)?;
        let number = call.setup.a_number.as_ref().map(|number| number.digits());
        // A cell database wants only the GT. Any other server finds a phone without a SIM by its IMEI.
        let stand_in = network
            .stand_in
            .as_deref()
            .filter(|_| network.cell_based || call.labels.imei.is_none());
        let known = number.or(stand_in);
        let msid = known.or(call.labels.imei.as_deref()).unwrap_or_default().into();
        Ok(Question {
            network: network.name.clone(),
            msid,
            is_imei: known.is_none(),
            gt: call.setup.gt.clone(),
            request_kind,
        })
    }

    fn network_to_ask(&self, call: &Call) -> Result<&Network, Obstacle> {
        match self.networks_in_turn(call).first() {
            None if self.networks.is_empty() => Err(Obstacle::NoNetworks),
            None => Err(Obstacle::UnknownNetwork),
            Some(network) if !call.can_be_named_to(network) => {
                Err(Obstacle::NoStandIn(network.name.clone()))
            }
            Some(network) => Ok(network),
        }
    }

    pub fn is_repeating(&self, call: &Call) -> bool {
        // Only the network's word that there is an emergency call makes a caller of a report.
        let is_caller =
            !matches!(call.origin, Origin::Report(occasion) if !occasion.is_of_emergency_call());
        call.repeat.unwrap_or(self.policy.automatic && is_caller) && !call.is_recorded()
    }

    /// When nothing more is done about a call unless the operator asks.
    pub(super) fn automatic_ends(&self, call: &Call) -> Timestamp {
        later(call.began, self.policy.max_call_age)
            .min(self.grace_ends(call).unwrap_or(Timestamp::MAX))
    }

    /// When the time for positioning after this call's hang-up runs out.
    pub fn grace_ends(&self, call: &Call) -> Option<Timestamp> {
        call.hung_up.map(|at| later(at, self.policy.after_hang_up))
    }

    pub fn plan(&self, call: &Call, now: Timestamp) -> Plan {
        // While any request is out, no automatic one joins it.
        if let Some(open) = call.attempts.iter().rfind(|attempt| attempt.answered.is_none()) {
            return Plan::Asking { since: open.asked };
        }
        if let Err(obstacle) = self.network_to_ask(call) {
            return Plan::Blocked(obstacle);
        }
        if call.is_recorded() {
            return Plan::Recorded;
        }
        if call.closed.is_some() || (call.hung_up.is_some() && call.best().is_some()) {
            return Plan::Ended;
        }
        // With another network, or a number that came late, it is a new question.
        let number = call.setup.a_number.as_ref().map(|number| number.digits());
        let networks = self.networks_in_turn(call);
        let is_the_same = |attempt: &&Attempt| {
            networks.iter().any(|network| attempt.was_to(network))
                && attempt
                    .question
                    .as_ref()
                    .is_some_and(|asked| number.is_none_or(|it| it == asked.msid))
        };
        // A special request that the network turns down says nothing about the usual request.
        let is_usual = |attempt: &&Attempt| {
            attempt
                .question
                .as_ref()
                .is_some_and(|asked| asked.request_kind == RequestKind::Current)
        };
        let latest = call.attempts.iter().rev().filter(is_usual).take_while(is_the_same);
        let failures = latest.clone().take_while(|attempt| attempt.failure().is_some()).count();
        let answered = latest.clone().next().and_then(|attempt| attempt.answered.as_ref());
        let (from, wait, trigger) = match answered {
            Some((_, answer)) if answer.outcome.as_ref().is_err_and(|why| !why.is_passing()) => {
                return Plan::Refused;
            }
            // A retry completes what was asked for, so only the operator's own switch stops it.
            Some((at, _))
                if failures > 0 && call.failure().is_some() && call.repeat != Some(false) =>
            {
                // Networks that take turns are waited for only after a whole round.
                let seconds = match failures % networks.len() {
                    0 => {
                        BACK_OFF_SECONDS
                            [(failures / networks.len()).min(BACK_OFF_SECONDS.len()) - 1]
                    }
                    _ => 0,
                };
                (*at, SignedDuration::from_secs(seconds), Trigger::Retry)
            }
            _ if !self.is_repeating(call) => return Plan::Off,
            Some((at, _)) => (*at, self.policy.repeat, Trigger::Repeat),
            None if call.setup.is_unproxied && call.setup.outranked.is_empty() => {
                (call.connected, FOR_A_PROXY, Trigger::Arrival)
            }
            None => (call.began, SignedDuration::ZERO, Trigger::Arrival),
        };
        // A clock that has been set back must not put the next request off by as much.
        let at = if from > now { now } else { later(from, wait) };
        if at.max(now) > self.automatic_ends(call) {
            return Plan::Ended;
        }
        if let Some(until) = call
            .watching
            .followed_until()
            .filter(|until| *until > now && trigger == Trigger::Repeat)
        {
            return Plan::Followed { until };
        }
        Plan::Due { at, trigger }
    }
}

fn later(time: Timestamp, by: SignedDuration) -> Timestamp {
    time.checked_add(by).unwrap_or(Timestamp::MAX)
}
