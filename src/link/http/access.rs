//! Who may use which route.

use axum::http::header::AUTHORIZATION;
use axum::http::{HeaderMap, StatusCode};
use base64::Engine;
use base64::prelude::BASE64_STANDARD;

use crate::text::Secret;

#[derive(Debug, Clone)]
pub struct Tokens {
    /// Opens every route.
    pub all: Secret,
    pub feed: Option<Secret>,
    pub read: Option<Secret>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Right {
    /// To post and end calls.
    Feed,
    Read,
}

impl Tokens {
    pub fn admit(
        &self,
        headers: &HeaderMap,
        needed: Right,
    ) -> Result<(), (StatusCode, &'static str)> {
        let Some(offered) = offered(headers) else {
            return Err((StatusCode::UNAUTHORIZED, "no token: send Authorization: Bearer TOKEN"));
        };
        let is = |token: Option<&Secret>| token.is_some_and(|token| token.matches(&offered));
        let (all, feed, read) =
            (is(Some(&self.all)), is(self.feed.as_ref()), is(self.read.as_ref()));
        match needed {
            _ if all => Ok(()),
            Right::Feed if feed => Ok(()),
            Right::Read if read => Ok(()),
            _ if feed => Err((StatusCode::FORBIDDEN, "feed_token may only post and end calls")),
            _ if read => Err((StatusCode::FORBIDDEN, "read_token may only read")),
            _ => Err((StatusCode::UNAUTHORIZED, "the token is wrong")),
        }
    }
}

/// A bearer token, or the password of HTTP Basic under any user name.
fn offered(headers: &HeaderMap) -> Option<Vec<u8>> {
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
