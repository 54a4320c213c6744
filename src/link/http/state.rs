//! What every route shares.

use std::sync::Arc;

use axum::http::{HeaderMap, StatusCode};
use tokio::sync::watch;

use super::access::{Holder, Right, Tokens, offered};
use super::refusal::Refused;
use crate::engine::Engine;
use crate::link::metrics::Metrics;
use crate::link::{Feed, Requests};

pub(super) struct RouteState {
    pub engine: Arc<Engine>,
    /// For how each network speaks, and the passwords to hide.
    pub requests: Requests,
    /// They change when the settings are read again.
    pub tokens: watch::Receiver<Tokens>,
    pub metrics: Arc<Metrics>,
    pub calls: Arc<Feed>,
    pub mlp: Arc<Feed>,
    pub aml: Arc<Feed>,
}

impl RouteState {
    pub fn admit(&self, headers: &HeaderMap, needed: Right) -> Result<Holder, Refused> {
        self.admit_with(offered(headers).as_deref(), needed)
    }

    pub fn admit_with(&self, offered: Option<&[u8]>, needed: Right) -> Result<Holder, Refused> {
        Ok(self.tokens.borrow().admit(offered, needed)?.clone())
    }
}

/// 202 says that it is on the screen and not on the disk.
pub(super) fn if_stored(is_stored: bool, status: StatusCode) -> StatusCode {
    if is_stored { status } else { StatusCode::ACCEPTED }
}
