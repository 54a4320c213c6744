//! HTTP for a download: range requests, timeouts, and trying again.

use std::ops::Range;
use std::time::Duration;

use reqwest::header::{ACCEPT_ENCODING, IF_MATCH, RANGE};
use reqwest::redirect::{Action, Attempt, Policy};
use reqwest::{Response, Url};

use super::error::Error;
use super::progress::Progress;
use super::response::{Version, check_range, check_whole};
use crate::link::tls::{self, Trust};
use crate::link::{diagnose, tls_refusal};
use crate::position::Cause;

const MAX_RETRIES: u32 = 4;
/// A try that brings this much has worked, so a line that often breaks still gets to the end.
const HEADWAY_BYTES: u64 = 4 << 10;
const MAX_PAUSE: Duration = Duration::from_secs(60);
const MAX_REDIRECTS: usize = 10;

#[derive(Debug, Clone, Copy)]
pub struct ClientOptions {
    /// How long the server may be silent.
    pub timeout: Duration,
    /// The pause before the first retry. Each further one is twice as long.
    pub first_pause: Duration,
    /// Whether to go by `HTTPS_PROXY` and its like, as most sites must to reach the internet.
    pub use_proxies: bool,
}

impl Default for ClientOptions {
    fn default() -> Self {
        let (timeout, first_pause) = (Duration::from_secs(30), Duration::from_millis(500));
        Self { timeout, first_pause, use_proxies: true }
    }
}

pub struct Client<'a> {
    http: reqwest::Client,
    first_pause: Duration,
    tell: &'a dyn Fn(Progress),
}

impl<'a> Client<'a> {
    pub fn new(options: ClientOptions, tell: &'a dyn Fn(Progress)) -> Result<Self, Error> {
        // A machine with no CAs can still fetch over plain HTTP.
        let tls = tls::client(Trust::System, None)
            .or_else(|_| tls::client(Trust::Only(Vec::new()), None))
            .map_err(|why| Error::Tls(why.to_string()))?;
        let http = reqwest::Client::builder()
            .tls_backend_preconfigured(tls)
            .redirect(Policy::custom(redirect))
            // It would carry the URL's query to the next server.
            .referer(false)
            .http1_title_case_headers()
            .connect_timeout(options.timeout)
            .read_timeout(options.timeout)
            .user_agent(concat!("Pejl/", env!("CARGO_PKG_VERSION")));
        let http = if options.use_proxies { http } else { http.no_proxy() };
        Ok(Self { http: http.build()?, first_pause: options.first_pause, tell })
    }

    /// A small file, or `None` if it is over `limit`.
    pub async fn whole(&self, url: &Url, limit: usize) -> Result<Option<Vec<u8>>, Error> {
        self.with_retries(async || {
            let (mut response, mut bytes) = (self.http.get(url.clone()).send().await?, Vec::new());
            check_whole(&response)?;
            while let Some(chunk) = response.chunk().await? {
                bytes.extend(chunk);
                if bytes.len() > limit {
                    return Ok(None);
                }
            }
            Ok(Some(bytes))
        })
        .await
    }

    /// Up to `count` bytes from the start of a file, and the version that they are from.
    pub async fn start_of(&self, url: &Url, count: u64) -> Result<(Vec<u8>, Version), Error> {
        self.with_retries(async || {
            let (response, version) = self.ask(url, &(0..count), None).await?;
            let (mut left, mut bytes) = (0..count.min(version.length), Vec::new());
            let mut keep = |chunk: &[u8]| {
                bytes.extend(chunk);
                Ok(())
            };
            read_body(response, &mut left, &mut keep).await?;
            Ok((bytes, version))
        })
        .await
    }

    /// Hands over each byte of the range once, in order. A retry asks only for what is left.
    pub async fn range(
        &self,
        url: &Url,
        version: &Version,
        mut left: Range<u64>,
        mut take: impl FnMut(&[u8]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut failures = 0;
        while !left.is_empty() {
            let from = left.start;
            let tried = match self.ask(url, &left, Some(version)).await {
                Ok((response, _)) => read_body(response, &mut left, &mut take).await,
                Err(why) => Err(why),
            };
            if let Err(why) = tried {
                failures = if left.start - from < HEADWAY_BYTES { failures } else { 0 };
                self.pause_or_give_up(why, &mut failures).await?;
            }
        }
        Ok(())
    }

    async fn ask(
        &self,
        url: &Url,
        range: &Range<u64>,
        known: Option<&Version>,
    ) -> Result<(Response, Version), Error> {
        let mut request = (self.http.get(url.clone()))
            .header(RANGE, format!("bytes={}-{}", range.start, range.end - 1))
            .header(ACCEPT_ENCODING, "identity");
        if let Some(etag) = known.and_then(Version::strong_etag) {
            request = request.header(IF_MATCH, etag);
        }
        let response = request.send().await?;
        check_range(&response, range, known).map(|version| (response, version))
    }

    async fn with_retries<T>(&self, work: impl AsyncFn() -> Result<T, Error>) -> Result<T, Error> {
        let mut failures = 0;
        loop {
            match work().await {
                Err(why) => self.pause_or_give_up(why, &mut failures).await?,
                done => return done,
            }
        }
    }

    async fn pause_or_give_up(&self, why: Error, failures: &mut u32) -> Result<(), Error> {
        if !why.is_passing() || *failures == MAX_RETRIES {
            return Err(why);
        }
        let asked = if let Error::Status { retry_after, .. } = why { retry_after } else { None };
        let after = (self.first_pause * (1 << *failures)).max(asked.unwrap_or_default());
        let after = after.min(MAX_PAUSE);
        *failures += 1;
        (self.tell)(Progress::Retries { why: &why, after });
        tokio::time::sleep(after).await;
        Ok(())
    }
}

/// Moves the start of `left` past what has been handed over.
async fn read_body(
    mut response: Response,
    left: &mut Range<u64>,
    take: &mut impl FnMut(&[u8]) -> Result<(), Error>,
) -> Result<(), Error> {
    while let Some(chunk) = response.chunk().await? {
        if chunk.len() as u64 > left.end - left.start {
            return Err(Error::Overlong);
        }
        take(&chunk)?;
        left.start += chunk.len() as u64;
    }
    if left.is_empty() { Ok(()) } else { Err(Error::Broken("the answer ended early".into())) }
}

fn redirect(attempt: Attempt) -> Action {
    let is_secure = |url: &Url| url.scheme() == "https";
    if attempt.previous().len() > MAX_REDIRECTS {
        attempt.error("there are too many")
    } else if attempt.previous().iter().any(is_secure) && !is_secure(attempt.url()) {
        attempt.error("one leads from https to plain http")
    } else {
        attempt.follow()
    }
}

impl From<reqwest::Error> for Error {
    fn from(error: reqwest::Error) -> Self {
        let error = error.without_url();
        let words = diagnose(&error, Cause::Unreachable).server_text.unwrap_or_default();
        match tls_refusal(&error, tls::Request::None) {
            Some(refusal) => Self::Tls(refusal.to_string()),
            _ if error.is_redirect() || error.is_builder() => Self::Redirect(words),
            _ if error.is_connect() => Self::Unreachable(words),
            _ if error.is_timeout() => Self::Stalled,
            _ => Self::Broken(words),
        }
    }
}
