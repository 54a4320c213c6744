//! What every route shares.

use std::sync::Arc;

use axum::http::{HeaderMap, StatusCode};

use super::access::{Holder, Right, Tokens, offered};
use super::refusal::Refused;
use crate::engine::Engine;
use crate::link::{Client, Feed};

pub(super) struct RouteState {
    pub engine: Arc<Engine>,
    /// For how each network speaks, and the passwords to hide.
    pub clients: Arc<[Client]>,
    pub tokens: Tokens,
    pub calls: Arc<Feed>,
    pub mlp: Arc<Feed>,
    pub aml: Arc<Feed>,
}

impl RouteState {
    pub fn admit(&self, headers: &HeaderMap, needed: Right) -> Result<&Holder, Refused> {
        Ok(self.tokens.admit(offered(headers).as_deref(), needed)?)
    }
}

/// 202 says that it is on the screen and not on the disk.
pub(super) fn if_stored(is_stored: bool, status: StatusCode) -> StatusCode {
    if is_stored { status } else { StatusCode::ACCEPTED }
}
