//! How the calls, the networks and the feeds stand.

use super::gauges::Gauges;
use crate::desk::{CERTIFICATE, Desk, JOURNAL, NetworkState, SETTINGS};
use crate::link::Feeds;

pub fn of_desk(desk: &Desk, gauges: &mut Gauges) {
    let open = desk.open_calls().len() as f64;
    gauges.set("pejl_open_calls", "Calls that have not been closed.", &[], open);
    for network in &desk.site().networks {
        let (state, labels) =
            (desk.health().network(&network.name), [("network", network.name.as_str())]);
        let is_up = !matches!(state, NetworkState::Down(_));
        let is_degraded = matches!(state, NetworkState::OnStandby | NetworkState::StandbyDown(_));
        gauges.set(
            "pejl_network_up",
            "0 while a network is known to be of no use.",
            &labels,
            is_up,
        );
        gauges.set(
            "pejl_network_degraded",
            "1 while one of a network's two servers is out.",
            &labels,
            is_degraded,
        );
    }
}

/// This process's own, also where it stands by in a hall.
pub fn of_feeds(feeds: &Feeds, gauges: &mut Gauges) {
    for feed in feeds.all() {
        let Some((state, silence)) = feed.state() else { continue };
        let labels = [("feed", feed.name.as_str())];
        match feed.name.as_str() {
            JOURNAL => gauges.set(
                "pejl_journal_up",
                "0 while the journal has a fault.",
                &[],
                state.is_ok(),
            ),
            CERTIFICATE | SETTINGS => {}
            _ => {
                gauges.set(
                    "pejl_feed_up",
                    "0 while a feed has a fault, or has been silent for too long.",
                    &labels,
                    state.is_ok(),
                );
                gauges.set(
                    "pejl_feed_silence_seconds",
                    "Time since a feed's last readable message, or since the start.",
                    &labels,
                    silence.as_secs_f64(),
                );
                gauges.set(
                    "pejl_feed_unreadable_total",
                    "Messages that could not be read, or were refused.",
                    &labels,
                    state.unread as f64,
                );
            }
        }
    }
}
