//! Who may use which route.

use axum::http::header::AUTHORIZATION;
use axum::http::{HeaderMap, StatusCode};
use base64::Engine;
use base64::prelude::BASE64_STANDARD;

use crate::text::Secret;

/// Each secret with what it opens.
#[derive(Debug, Clone, Default)]
pub struct Tokens(pub Vec<(Holder, Secret)>);

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Holder {
    Everything,
    Feed,
    Reader,
    AmlGateway,
    Network(String),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Right {
    /// To post and end calls.
    Feed,
    Read,
    Mlp,
    Aml,
}

impl Tokens {
    pub fn admit(
        &self,
        offered: Option<&[u8]>,
        needed: Right,
    ) -> Result<&Holder, (StatusCode, &'static str)> {
        let offered = offered
            .ok_or((StatusCode::UNAUTHORIZED, "no token: send Authorization: Bearer TOKEN"))?;
        // Every secret is compared, so the time taken does not tell which one was near.
        let holder =
            self.0.iter().fold(
                None,
                |found, (holder, secret)| {
                    if secret.matches(offered) { Some(holder) } else { found }
                },
            );
        let holder = holder.ok_or((StatusCode::UNAUTHORIZED, "the token is wrong"))?;
        let (right, otherwise) = match holder {
            Holder::Everything => return Ok(holder),
            Holder::Feed => (Right::Feed, "feed_token may only post and end calls"),
            Holder::Reader => (Right::Read, "read_token may only read"),
            Holder::AmlGateway => (Right::Aml, "aml_token may only post to /aml"),
            Holder::Network(_) => (Right::Mlp, "a push_password may only post to /mlp"),
        };
        if right == needed { Ok(holder) } else { Err((StatusCode::FORBIDDEN, otherwise)) }
    }
}

/// A bearer token, or the password of HTTP Basic under any user name.
pub fn offered(headers: &HeaderMap) -> Option<Vec<u8>> {
    let header = std::str::from_utf8(headers.get(AUTHORIZATION)?.as_bytes()).ok()?;
    let (scheme, value) = header.trim().split_once(' ')?;
    match scheme.to_ascii_lowercase().as_str() {
        "bearer" => Some(value.trim().into()),
        "basic" => {
            let pair = BASE64_STANDARD.decode(value.trim()).ok()?;
            pair.splitn(2, |byte| *byte == b':').nth(1).map(Vec::from)
        }
        _ => None,
    }
}
