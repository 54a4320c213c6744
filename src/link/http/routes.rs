//! The table of routes, and what they have in common.

use std::sync::Arc;

use axum::extract::State;
use axum::http::header::WWW_AUTHENTICATE;
use axum::http::{HeaderMap, Method, StatusCode, Uri};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use axum::{Json, Router};
use serde_json::json;

use super::access::{Holder, Right, Tokens, offered};
use super::{calls, health, pushes};
use crate::desk::{FeedState, Refusal};
use crate::engine::Engine;
use crate::link::{Client, Feed, Requests};
use crate::text;

pub(super) struct RouteState {
    pub engine: Arc<Engine>,
    /// For how each network speaks, and the passwords to hide.
    pub clients: Arc<[Client]>,
    pub tokens: Tokens,
    pub calls: Arc<Feed>,
    pub mlp: Arc<Feed>,
    pub aml: Arc<Feed>,
}

pub fn routes(engine: Arc<Engine>, requests: &Requests, tokens: Tokens) -> Router {
    let feed = |name, state| Feed::start(&engine, name, state, None);
    let (calls, mlp, aml) =
        (feed("feed", Some(FeedState::default())), feed("reports", None), feed("AML", None));
    let posts = [
        ("/calls", get(calls::list).post(calls::arrive)),
        ("/mlp", post(pushes::mlp)),
        ("/aml", post(pushes::aml)),
    ];
    let with_either_ending =
        |router: Router<_>, (path, route): (&str, axum::routing::MethodRouter<_>)| {
            router.route(path, route.clone()).route(&format!("{path}/"), route)
        };
    posts
        .into_iter()
        .fold(Router::new(), with_either_ending)
        .route("/calls/{id}", get(calls::show).delete(calls::hang_up))
        .route("/health", get(health::show))
        .fallback(unknown)
        .method_not_allowed_fallback(async || {
            Refused(StatusCode::METHOD_NOT_ALLOWED, "this route does not take this method".into())
        })
        .with_state(Arc::new(RouteState {
            engine,
            clients: Arc::clone(&requests.clients),
            tokens,
            calls,
            mlp,
            aml,
        }))
}

/// A feed that posts to the wrong path loses calls, so the operator is told (safety rule 10).
async fn unknown(
    State(state): State<Arc<RouteState>>,
    method: Method,
    uri: Uri,
    headers: HeaderMap,
) -> Refused {
    if method == Method::POST && state.admit(&headers, Right::Feed).is_ok() {
        state
            .calls
            .refused("a post", &format!("there is no route {}", text::excerpt(uri.path(), 40)));
    }
    Refused(StatusCode::NOT_FOUND, "the routes are /calls, /mlp, /aml and /health".into())
}

impl RouteState {
    pub fn admit(&self, headers: &HeaderMap, needed: Right) -> Result<&Holder, Refused> {
        Ok(self.tokens.admit(offered(headers).as_deref(), needed)?)
    }
}

/// Tells a feed's health how a post went.
pub(super) fn noted<T>(feed: &Feed, what: &str, result: Result<T, Refused>) -> Result<T, Refused> {
    match &result {
        Ok(_) => feed.heard(),
        Err(Refused(_, why)) => feed.refused(what, why),
    }
    result
}

/// 202 says that it is on the screen and not on the disk.
pub(super) fn if_stored(is_stored: bool, status: StatusCode) -> StatusCode {
    if is_stored { status } else { StatusCode::ACCEPTED }
}

pub(super) struct Refused(pub StatusCode, pub String);

impl From<(StatusCode, &str)> for Refused {
    fn from((status, why): (StatusCode, &str)) -> Self {
        Self(status, why.into())
    }
}

impl From<Refusal> for Refused {
    fn from(refusal: Refusal) -> Self {
        let status = match refusal {
            Refusal::NoSuchCall => StatusCode::NOT_FOUND,
            Refusal::Unclaimed | Refusal::Flooded => StatusCode::TOO_MANY_REQUESTS,
            _ => StatusCode::SERVICE_UNAVAILABLE,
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
