//! Reads a location server's answer, however the server marks its end, or fails to.

use std::time::Duration;

use reqwest::Response;
use reqwest::header::CONTENT_ENCODING;
use tokio::time::timeout;

use super::connection_error::diagnose;
use crate::position::{Cause, Failure};
use crate::protocol::compression::{inflate, is_gzip};
use crate::protocol::mlp;
use crate::text::MAX_BYTES;

/// A body is looked at when its sender has paused for this long, and for longer the more there is
/// of it, so that one that comes byte by byte is not parsed for each.
const PAUSE: Duration = Duration::from_millis(2);
const PAUSE_PER_KIB: Duration = Duration::from_micros(100);
/// The status says what matters about an error page, so its end is awaited no longer than this.
const ERROR_PAGE: Duration = Duration::from_secs(1);

/// Old servers state no length or too great a one, and keep the connection open. So a body also
/// ends where its XML does. `is_an_answer` judges one whose connection breaks before that.
pub async fn read(
    mut response: Response,
    is_an_answer: impl Fn(&[u8]) -> bool,
) -> Result<Vec<u8>, Failure> {
    let is_deflated = response
        .headers()
        .get(CONTENT_ENCODING)
        .is_some_and(|it| it.as_bytes().eq_ignore_ascii_case(b"deflate"));
    let mut body = Body { sent: Vec::new(), is_deflated };
    loop {
        let pause = PAUSE + PAUSE_PER_KIB * (body.sent.len() >> 10) as u32;
        let chunk = match timeout(pause, response.chunk()).await {
            Ok(chunk) => chunk,
            Err(_) if let Some(whole) = body.unpacked().ok().filter(|it| mlp::has_ended(it)) => {
                return Ok(whole);
            }
            Err(_) if response.status().is_success() || body.may_be_mlp() => response.chunk().await,
            Err(_) => timeout(ERROR_PAGE, response.chunk()).await.unwrap_or(Ok(None)),
        };
        match chunk {
            Ok(Some(chunk)) if body.sent.len() + chunk.len() > MAX_BYTES => {
                return Err(Cause::Unreadable("it is larger than 1 MiB".into()).into());
            }
            Ok(Some(chunk)) => body.sent.extend_from_slice(&chunk),
            Ok(None) => return body.unpacked(),
            Err(error) => {
                let answer = body.unpacked().ok().filter(|it| is_an_answer(it));
                return answer.ok_or_else(|| diagnose(&error.without_url(), Cause::Broken));
            }
        }
    }
}

struct Body {
    sent: Vec<u8>,
    is_deflated: bool,
}

impl Body {
    /// gzip is known by its bytes, since servers send it unasked and unannounced.
    fn unpacked(&self) -> Result<Vec<u8>, Failure> {
        let is_packed = is_gzip(&self.sent) || self.is_deflated && !self.sent.starts_with(b"<");
        if !is_packed {
            return Ok(self.sent.clone());
        }
        let why = "it is compressed, and is damaged or unpacks to more than 1 MiB";
        inflate(&self.sent).ok_or(Cause::Unreadable(why.into()).into())
    }

    /// Servers send MLP under any status.
    fn may_be_mlp(&self) -> bool {
        memchr::memmem::find(&self.sent, b"svc_result").is_some()
    }
}
