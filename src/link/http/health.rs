//! `/health`. It needs no token, so it holds states and never a fault's own words.

use std::sync::Arc;

use axum::Json;
use axum::extract::State;
use serde_json::{Value, json};

use super::state::RouteState;
use crate::desk::{Call, FeedState, JOURNAL, NetworkState};

pub async fn show(State(state): State<Arc<RouteState>>) -> Json<Value> {
    let is_standby = state.engine.is_standby();
    let desk = state.engine.desk();
    let networks = desk.site().networks.iter().map(|network| {
        let health = desk.health().network(&network.name);
        let word = match health {
            NetworkState::Unknown => "untried",
            NetworkState::Ok => "ok",
            NetworkState::OnStandby => "on standby",
            NetworkState::StandbyDown(_) => "standby down",
            NetworkState::Down(_) => "down",
        };
        let ahead =
            desk.health().clock_ahead(&network.name).map(|ahead| ahead.as_secs_f64().round());
        let ok = !matches!(health, NetworkState::Down(_));
        json!({"name": network.name, "ok": ok, "state": word, "clock_ahead_s": ahead})
    });
    let links = desk
        .health()
        .feeds()
        .map(|(name, state)| {
            let FeedState { unread, unread_carrier, notice, .. } = state;
let notice = notice.as_ref().map(|notice| &notice.in_short);
            json!({"name": name, "ok": state.is_ok(), "unread": unread, "unread_carrier": unread_carrier, "notice": notice})
        });
    let (journal, feeds): (Vec<_>, Vec<_>) = links.partition(|link| link["name"] == JOURNAL);
    let networks: Vec<_> = networks.collect();
    let ok = networks.iter().chain(&feeds).chain(&journal).all(|part| part["ok"] == true);
    let journal = journal.first().map(|journal| json!({"ok": journal["ok"]}));
    let is_exercise = desk.open_calls().any(Call::is_simulated);
    Json(
        json!({"ok": ok, "exercise": is_exercise, "standby": is_standby, "networks": networks, "feeds": feeds, "journal": journal}),
    )
}
