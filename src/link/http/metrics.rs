//! `/metrics`.

use std::sync::Arc;

use axum::extract::State;
use axum::http::header::CONTENT_TYPE;
use axum::http::{HeaderMap, StatusCode};
use axum::response::IntoResponse;

use super::access::Right;
use super::refusal::Refused;
use super::state::RouteState;

const TEXT_FORMAT: &str = "text/plain; version=0.0.4; charset=utf-8";

pub async fn show(
    State(state): State<Arc<RouteState>>,
    headers: HeaderMap,
) -> Result<impl IntoResponse, Refused> {
    state.admit(&headers, Right::Read)?;
    // One of them looks at the disk.
    let scrape =
        async { anyhow::Ok(tokio::task::spawn_blocking(move || state.metrics.scrape()).await??) };
    let text =
        scrape.await.map_err(|why| Refused(StatusCode::SERVICE_UNAVAILABLE, why.to_string()))?;
    Ok(([(CONTENT_TYPE, TEXT_FORMAT)], text))
}
