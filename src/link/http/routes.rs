//! `/calls` and `/health`.

use std::net::IpAddr;
use std::sync::Arc;

use axum::body::Body;
use axum::extract::{Path, State};
use axum::http::header::{LOCATION, WWW_AUTHENTICATE};
use axum::http::{HeaderMap, StatusCode};
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use axum::{Extension, Json, Router};
use jiff::Timestamp;
use serde_json::{Value, json};

use super::access::{Right, Tokens};
use super::{posted, read_body};
use crate::call::Ending;
use crate::desk::{
    Call, CallId, Command, Condition, FeedState, NetworkState, Origin, Refusal, Sighting,
};
use crate::link::{Engine, Feed};
use crate::protocol::json;

#[derive(Clone)]
struct Door {
    engine: Arc<Engine>,
    tokens: Arc<Tokens>,
    feed: Arc<Feed>,
}

pub fn routes(engine: Arc<Engine>, tokens: Tokens) -> Router {
    let unknown =
        || async { Refused(StatusCode::NOT_FOUND, "the routes are /calls and /health".into()) };
    Router::new()
        .route("/calls", get(list).post(arrive))
        .route("/calls/{id}", get(show).delete(hang_up))
        .route("/health", get(health))
        .fallback(unknown)
        .with_state(Door {
            feed: Feed::new(&engine, "feed", FeedState::default()).into(),
            engine,
            tokens: tokens.into(),
        })
}

async fn arrive(
    State(door): State<Door>,
    Extension(peer): Extension<IpAddr>,
    headers: HeaderMap,
    body: Body,
) -> Result<Response, Refused> {
    let arrived = door.let_in(peer, &headers, body).await;
    // A refused post may have been a real call, so the operator is told (safety rule 10).
    match &arrived {
        Ok(_) => door.feed.heard(),
        Err(Refused(_, why)) => {
            door.feed.unreadable(why);
            door.feed.set(Condition::Fault(format!("a call was refused: {why}")));
        }
    }
    door.feed.publish(None);
    let id = arrived?.to_string();
    Ok((StatusCode::CREATED, [(LOCATION, format!("/calls/{id}"))], Json(json!({"id": id})))
        .into_response())
}

impl Door {
    async fn let_in(
        &self,
        peer: IpAddr,
        headers: &HeaderMap,
        body: Body,
    ) -> Result<CallId, Refused> {
        self.tokens.admit(headers, Right::Feed)?;
        let home = self.engine.desk().site().home;
        let setup = posted::read_call(&read_body(body).await?, home);
        let setup = setup.map_err(|why| Refused(StatusCode::BAD_REQUEST, why))?;
        let origin = Origin::Feed(format!("HTTP from {peer}"));
        Ok(self.engine.arrive(Command::Arrive { setup, origin, network: None })?)
    }
}

async fn hang_up(
    State(door): State<Door>,
    headers: HeaderMap,
    Path(id): Path<String>,
) -> Result<StatusCode, Refused> {
    door.tokens.admit(&headers, Right::Feed)?;
    door.engine
        .submit(Command::HangUp(id.parse().map_err(|_| Refusal::NoSuchCall)?, Ending::HungUp))?;
    Ok(StatusCode::NO_CONTENT)
}

async fn list(State(door): State<Door>, headers: HeaderMap) -> Result<Json<Value>, Refused> {
    door.tokens.admit(&headers, Right::Read)?;
    // Copied out, so that the desk is not held while they are written.
    let calls: Vec<Call> = door.engine.desk().open_calls().cloned().collect();
    Ok(Json(calls.iter().map(call_record).collect()))
}

async fn show(
    State(door): State<Door>,
    headers: HeaderMap,
    Path(id): Path<String>,
) -> Result<Json<Value>, Refused> {
    door.tokens.admit(&headers, Right::Read)?;
    let call = id.parse().ok().and_then(|id| door.engine.desk().call(id).cloned());
    Ok(Json(call_record(&call.filter(|call| !call.closed).ok_or(Refusal::NoSuchCall)?)))
}

fn call_record(call: &Call) -> Value {
    let now = Timestamp::now();
    let position = |sighting: &Sighting| {
        let answer = call.attempt(sighting.attempt).and_then(|attempt| attempt.answer());
        let address = answer.map(|answer| answer.address.clone()).unwrap_or_default();
        let subscriber = call.setup.a_number.as_ref().map(|number| number.digits());
        let mut record =
            json::position(subscriber, &sighting.fix, &address, call.cautions(sighting, now));
        record["headline"] =
            call.headline().is_some_and(|it| it.attempt == sighting.attempt).into();
        record
    };
    let mut record =
        json!(json::Call::new(&call.setup, call.network.as_deref(), Some(call.arrived)));
    record["id"] = call.id.to_string().into();

    record["hung_up"] = call.hung_up.map(json::time).into();
    record["line"] = json!(call.line.map(|(line, _)| line));
    record["ending"] = call.ending.as_ref().and_then(Ending::in_words).into();
    record["taken_by"] = call.taken_by.clone().into();
    record["failure"] = call.failure().map(ToString::to_string).into();
    record["positions"] = call.sightings.iter().map(position).collect();
    record
}

/// Needs no token, so it holds states and never a fault's own words.
async fn health(State(door): State<Door>) -> Json<Value> {
    let desk = door.engine.desk();
    let networks = desk.site().networks.iter().map(|network| {
        let state = desk.health().network(&network.name);
        let ok = !matches!(state, NetworkState::Down(_));
        json!({"name": network.name, "ok": ok, "state": state.label().to_lowercase()})
    });
    let feeds = desk
        .health()
        .feeds()
        .map(|(name, state)| json!({"name": name, "ok": state.is_ok(), "unread": state.unread}));
    let (networks, feeds): (Vec<_>, Vec<_>) = (networks.collect(), feeds.collect());
    let ok = networks.iter().chain(&feeds).all(|part| part["ok"] == true);
    Json(
        json!({"ok": ok, "exercise": desk.is_exercise(), "networks": networks, "feeds": feeds, "journal": null}),
    )
}

struct Refused(StatusCode, String);

impl From<(StatusCode, &str)> for Refused {
    fn from((status, why): (StatusCode, &str)) -> Self {
        Self(status, why.into())
    }
}

impl From<Refusal> for Refused {
    fn from(refusal: Refusal) -> Self {
        let status = match refusal {
            Refusal::NoSuchCall => StatusCode::NOT_FOUND,
            Refusal::Full | Refusal::Blocked(_) => StatusCode::SERVICE_UNAVAILABLE,
        };
        Self(status, refusal.to_string())
    }
}

impl IntoResponse for Refused {
    fn into_response(self) -> Response {
        // Some senders offer their password only when challenged.
        let challenge = (self.0 == StatusCode::UNAUTHORIZED)
            .then_some([(WWW_AUTHENTICATE, "Basic realm=\"Pejl\"")]);
        (self.0, challenge, Json(json!({"error": self.1}))).into_response()
    }
}
