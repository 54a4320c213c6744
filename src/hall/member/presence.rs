//! Which desks are alive, and whether a server stands by, as the leader hears it.

use std::collections::BTreeMap;
use std::time::Duration;

use crate::desk::{FeedState, Health, LinkNews};
use crate::text;

/// The name under which the standby's state stands among the feeds.
pub const STANDBY: &str = "standby";
/// A desk or a standby that has not been heard for this long is gone.
const GONE: Duration = Duration::from_secs(5);
const MAX_DESKS: usize = 1_000;
const MAX_NAME_CHARS: usize = 32;

pub struct Presence {
    /// With when each was last heard.
    desks: BTreeMap<String, Duration>,
    /// A hall that has never had a standby misses none.
    standby_heard: Option<Duration>,
    /// There is none until it has been heard from.
    standby_state: Option<FeedState>,
}

impl Presence {
    /// Nobody is to blame for the time without a leader.
    pub fn new(health: &Health, now: Duration) -> Self {
        Self {
            desks: health.desks().iter().map(|desk| (desk.clone(), now)).collect(),
            standby_heard: health.feeds().any(|(name, _)| name == STANDBY).then_some(now),
            standby_state: None,
        }
    }

    pub fn hear_desk(&mut self, name: &str, now: Duration) {
        let name = shortened(name);
        if self.desks.len() < MAX_DESKS || self.desks.contains_key(&name) {
            self.desks.insert(name, now);
        }
    }

    pub fn hear_standby(&mut self, faults: &[String], now: Duration) {
        let fault =
            |link| format!("on the server that stands by, {} does not work", shortened(link));
        let state = faults.first().map(String::as_str).map(fault).map(FeedState::fault);
        (self.standby_heard, self.standby_state) = (Some(now), Some(state.unwrap_or_default()));
    }

    pub fn news(&mut self, now: Duration) -> impl Iterator<Item = LinkNews> + use<> {
        self.desks.retain(|_, heard| now - *heard < GONE);
        if self.standby_heard.is_some_and(|heard| now - heard >= GONE) {
            self.standby_state = Some(FeedState::fault(
                "no server stands by, so a fault in the one that leads stops the hall",
            ));
        }
        let standby =
            self.standby_state.clone().map(|state| LinkNews::Feed { name: STANDBY.into(), state });
        [LinkNews::Desks(self.desks.keys().cloned().collect())].into_iter().chain(standby)
    }
}

fn shortened(name: &str) -> String {
    text::clean(name).chars().take(MAX_NAME_CHARS).collect()
}
