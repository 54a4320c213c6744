//! `/calls`.

use std::net::IpAddr;
use std::sync::Arc;

use axum::body::Body;
use axum::extract::{Path, State};
use axum::http::header::LOCATION;
use axum::http::{HeaderMap, StatusCode};
use axum::response::{IntoResponse, Response};
use axum::{Extension, Json};
use jiff::Timestamp;
use serde_json::{Value, json};

use super::access::Right;
use super::call_body::Posted;
use super::refusal::{Refused, noted};
use super::state::{RouteState, if_stored};
use super::{call_body, read_body};
use crate::call::Ending;
use crate::desk::json::call_record;
use crate::desk::{Actor, Arrival, Call, Command, Exchange, Origin, Refusal};
use crate::link::attachments;
use crate::text;

const MAX_KEY_CHARS: usize = 128;

pub async fn arrive(
    State(state): State<Arc<RouteState>>,
    Extension(peer): Extension<IpAddr>,
    headers: HeaderMap,
    body: Body,
) -> Result<Response, Refused> {
    let arriving = async {
        state.admit(&headers, Right::Feed)?;
        let home = state.engine.desk().site().home;
        let Posted { setup, msd } = call_body::read_call(&read_body(body).await?, home)
            .map_err(|why| Refused(StatusCode::BAD_REQUEST, why))?;
        // A key that was cut to fit could equal another, and a call would be lost.
        let key = headers.get("Idempotency-Key").and_then(|key| key.to_str().ok());
        let key = key.filter(|key| (1..=MAX_KEY_CHARS).contains(&key.len())).map(text::clean);
        let receipt = state
            .engine
            .submit_and_wait(
                &sender(peer),
                Command::Arrive(Arrival { key, ..Arrival::new(setup, Origin::Feed) }),
            )
            .await?;
        let undecided = (
            StatusCode::SERVICE_UNAVAILABLE,
            "no server in the hall has taken the call yet; post it again with the same Idempotency-Key",
        );
        let (call, mut is_stored) = (receipt.call.ok_or(undecided)?, receipt.is_stored);
        if let Some((report, text)) = msd {
            let push = attachments::push(call, report, Exchange::pushed("POST /calls", text));
            is_stored &= state.engine.submit_and_wait(&sender(peer), push).await?.is_stored;
        }
        Ok((call.to_string(), is_stored))
    };
    let (id, is_stored) = noted(&state.calls, "a call", arriving.await)?;
    Ok((
        if_stored(is_stored, StatusCode::CREATED),
        [(LOCATION, format!("/calls/{id}"))],
        Json(json!({"id": id})),
    )
        .into_response())
}

pub async fn hang_up(
    State(state): State<Arc<RouteState>>,
    Extension(peer): Extension<IpAddr>,
    headers: HeaderMap,
    Path(id): Path<String>,
) -> Result<StatusCode, Refused> {
    state.admit(&headers, Right::Feed)?;
    let command = Command::HangUp(id.parse().map_err(|_| Refusal::NoSuchCall)?, Ending::HungUp);
    Ok(if_stored(
        state.engine.submit_and_wait(&sender(peer), command).await?.is_stored,
        StatusCode::NO_CONTENT,
    ))
}

pub async fn list(
    State(state): State<Arc<RouteState>>,
    headers: HeaderMap,
) -> Result<Json<Value>, Refused> {
    state.admit(&headers, Right::Read)?;
    // Copied out, so that the desk is not held while they are written.
    let calls: Vec<Call> = state.engine.desk().open_calls().cloned().collect();
    Ok(Json(calls.iter().map(|call| call_record(call, Timestamp::now())).collect()))
}

pub async fn show(
    State(state): State<Arc<RouteState>>,
    headers: HeaderMap,
    Path(id): Path<String>,
) -> Result<Json<Value>, Refused> {
    state.admit(&headers, Right::Read)?;
    let call = id.parse().ok().and_then(|id| state.engine.desk().call(id).cloned());
    let call = call.filter(|call| call.closed.is_none()).ok_or(Refusal::NoSuchCall)?;
    Ok(Json(call_record(&call, Timestamp::now())))
}

fn sender(peer: IpAddr) -> Actor {
    Actor::Sender(format!("HTTP from {peer}"))
}
