//! The table of routes.

use std::sync::Arc;

use axum::Router;
use axum::extract::State;
use axum::http::{HeaderMap, Method, StatusCode, Uri};
use axum::routing::{get, post};
use tokio::sync::watch;

use super::access::{Right, Tokens};
use super::refusal::Refused;
use super::state::RouteState;
use super::{calls, events, health, metrics, pushes};
use crate::desk::FeedState;
use crate::link::metrics::Metrics;
use crate::link::{Feeds, Requests};
use crate::text;

pub fn routes(
    feeds: &Feeds,
    requests: &Requests,
    metrics: Arc<Metrics>,
    tokens: watch::Receiver<Tokens>,
) -> Router {
    let feed = |name, state| feeds.start(name, state);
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
        .route("/events", get(events::follow))
        .route("/health", get(health::show))
        .route("/metrics", get(metrics::show))
        .fallback(unknown)
        .method_not_allowed_fallback(async || {
            Refused(StatusCode::METHOD_NOT_ALLOWED, "this route does not take this method".into())
        })
        .with_state(Arc::new(RouteState {
            engine: Arc::clone(&feeds.engine),
            metrics,
            requests: requests.clone(),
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
    Refused(
        StatusCode::NOT_FOUND,
        "the routes are /calls, /events, /mlp, /aml, /health and /metrics".into(),
    )
}
