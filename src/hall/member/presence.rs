//! Which desks are alive, and whether a server stands by, as the leader hears it.

use std::collections::BTreeMap;
use std::time::Duration;

use crate::desk::{CERTIFICATE, FeedState, Health, LinkNews, Notice};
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
    /// With when it was last heard.
    standby_certificate: Option<(Notice, Duration)>,
}

impl Presence {
    /// Nobody is to blame for the time without a leader.
    pub fn new(health: &Health, now: Duration) -> Self {
        Self {
            desks: health.desks().iter().map(|desk| (desk.clone(), now)).collect(),
            standby_heard: health.feeds().any(|(name, _)| name == STANDBY).then_some(now),
            standby_state: None,
            standby_certificate: None,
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

    pub fn hear_certificate(&mut self, notice: Notice, now: Duration) {
        self.standby_certificate = Some((notice, now));
    }

    pub fn news(&mut self, own: &Health, now: Duration) -> impl Iterator<Item = LinkNews> + use<> {
        self.desks.retain(|_, heard| now - *heard < GONE);
        self.standby_certificate.take_if(|(_, heard)| now - *heard >= GONE);
        if self.standby_heard.is_some_and(|heard| now - heard >= GONE) {
            self.standby_state = Some(FeedState::fault(
                "no server stands by, so a fault in the one that leads stops the hall",
            ));
        }
        let standby = self.standby_state.clone().map(|state| LinkNews::Feed {
            name: STANDBY.into(),
            state: FeedState { notice: self.certificate_notice(own), ..state },
        });
        [LinkNews::Desks(self.desks.keys().cloned().collect())].into_iter().chain(standby)
    }

    /// The two servers share most certificates, and the leader already warns of those.
    fn certificate_notice(&self, own: &Health) -> Option<Notice> {
        let (Notice { in_short, in_full }, _) = self.standby_certificate.as_ref()?;
        let own = own.feeds().find(|(name, _)| *name == CERTIFICATE);
        let own = own.and_then(|(_, state)| state.notice.as_ref());
        let is_new = |words: &&String| own.is_none_or(|own| !own.in_full.contains(words));
        let in_full = Vec::from_iter(in_full.iter().filter(is_new).map(|it| text::clean(it)));
        let in_short = format!("certificate {}", shortened(in_short));
        (!in_full.is_empty()).then_some(Notice { in_short, in_full })
    }
}

fn shortened(name: &str) -> String {
    text::clean(name).chars().take(MAX_NAME_CHARS).collect()
}
