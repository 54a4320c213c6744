//! Which network is asked about a call. Where several share its cell's code, they take turns until
//! one knows the caller.

use super::{Attempt, Call, Site};
use crate::call::{Network, Setup, networks_for};

/// How a call came by its network.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PickedBy {
    Gt,
    Cell,
    /// It shares the cell's code, and has its turn.
    Turn,
    /// It shares the cell's code, and has found the caller.
    Answer,
    Operator,
    /// The site's setting for calls with no GT, or the network's own report.
    Default,
}

impl Site {
    /// The networks that a call's own numbers name.
    pub fn networks_for(&self, setup: &Setup) -> Vec<&Network> {
        networks_for(&self.networks, setup.gt.as_ref(), setup.plmn())
    }

    /// A call keeps the network that it has, as long as its numbers name that.
    pub(super) fn routed(&self, setup: &Setup, current: Option<&str>) -> Option<String> {
        let named = self.networks_for(setup);
        let kept = named.iter().find(|network| Some(network.name.as_str()) == current);
        kept.or(named.first()).map(|network| network.name.clone())
    }

    pub fn picked_by(&self, call: &Call) -> PickedBy {
        let has_gt = |network: &Network| {
            call.setup.gt.as_ref().is_some_and(|gt| network.split(gt).is_some())
        };
        match self.networks_for(&call.setup)[..] {
            _ if call.is_network_chosen => PickedBy::Operator,
            [] => PickedBy::Default,
            [network] if has_gt(network) => PickedBy::Gt,
            [_] => PickedBy::Cell,
            _ if call.network_that_found().is_some() => PickedBy::Answer,
            _ => PickedBy::Turn,
        }
    }

    /// The one to ask next, and then the others that still have a turn.
    pub(super) fn networks_in_turn(&self, call: &Call) -> Vec<&Network> {
        let only = |name: Option<&str>| Vec::from_iter(name.and_then(|name| self.network(name)));
        let mut sharing = match self.picked_by(call) {
            PickedBy::Turn => self.networks_for(&call.setup),
            PickedBy::Answer => return only(call.network_that_found()),
            _ => return only(call.network.as_deref()),
        };
        if let Some(last) = call.attempts.iter().rfind(|it| it.question.is_some())
            && let Some(place) = sharing.iter().position(|network| last.was_to(network))
        {
            sharing.rotate_left(place + usize::from(last.failure().is_some()));
        }
        // One that cannot be asked, or has refused for good, has a turn only if none is better off.
        let is_hopeless = |network: &Network| {
            let latest = call.attempts.iter().rfind(|attempt| attempt.was_to(network));
            !call.can_be_named_to(network)
                || latest.and_then(Attempt::failure).is_some_and(|why| !why.is_passing())
        };
        if !sharing.iter().all(|network| is_hopeless(network)) {
            sharing.retain(|network| !is_hopeless(network));
        }
        sharing
    }
}

impl Call {
    pub(super) fn can_be_named_to(&self, network: &Network) -> bool {
        self.setup.a_number.is_some() || network.stand_in.is_some() || self.labels.imei.is_some()
    }

    fn network_that_found(&self) -> Option<&str> {
        let mut found =
            self.attempts.iter().filter(|it| it.answer().is_some_and(|it| it.outcome.is_ok()));
        found.find_map(|attempt| Some(attempt.question.as_ref()?.network.as_str()))
    }
}

impl Attempt {
    pub(super) fn was_to(&self, network: &Network) -> bool {
        self.question.as_ref().is_some_and(|asked| asked.network == network.name)
    }
}
