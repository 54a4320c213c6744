//! How a route says no.

use axum::Json;
use axum::http::StatusCode;
use axum::http::header::WWW_AUTHENTICATE;
use axum::response::{IntoResponse, Response};
use serde_json::json;

use crate::desk::Refusal;
use crate::link::Feed;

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

/// Tells a feed's health how a post went.
pub(super) fn noted<T>(feed: &Feed, what: &str, result: Result<T, Refused>) -> Result<T, Refused> {
    match &result {
        Ok(_) => feed.heard(),
        Err(Refused(_, why)) => feed.refused(what, why),
    }
    result
}
