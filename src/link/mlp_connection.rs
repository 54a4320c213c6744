//! One POST to one of a network's servers.

use std::time::{Duration, Instant};

use reqwest::header::{CONTENT_TYPE, WWW_AUTHENTICATE};
use reqwest::{StatusCode, redirect};
use rustls::ClientConfig;

use super::connection_error::diagnose;
use super::endpoint::{CONNECT_TIMEOUT, Endpoint, Server};
use super::response_body;
use crate::position::{Cause, Failure, TlsFault};
use crate::protocol::mlp::{self, Hider};

/// A request on an idle connection is lost if the server is just closing it, as many do after 5 s.
const IDLE_TIMEOUT: Duration = Duration::from_secs(4);
/// A slower failure to connect is not tried again for its reason, since the standby waits for that.
const QUICK_FAILURE: Duration = Duration::from_secs(1);

pub struct Connection {
    pub server: Server,
    http: reqwest::Client,
}

pub struct Response {
    pub status: StatusCode,
    /// The kind of login that it asks for.
    pub challenge: String,
    pub body: Vec<u8>,
}

impl Connection {
    pub fn new(server: &Server, endpoint: &Endpoint) -> reqwest::Result<Self> {
        // A redirect or a proxy from the environment would carry the password somewhere else.
        let mut http = reqwest::Client::builder()
            .tls_backend_preconfigured(ClientConfig::clone(&server.tls))
            .redirect(redirect::Policy::none())
            .no_proxy()
            .http1_title_case_headers()
            .http1_allow_obsolete_multiline_headers_in_responses(true)
            .http1_allow_spaces_after_header_name_in_responses(true)
            .http1_ignore_invalid_headers_in_responses(true)
            .connect_timeout(CONNECT_TIMEOUT)
            .pool_idle_timeout(IDLE_TIMEOUT)
            .user_agent(concat!("Pejl/", env!("CARGO_PKG_VERSION")));
        if let Some(proxy) = &endpoint.proxy {
            let open = reqwest::Proxy::all(proxy.url.clone())?;
            http = http.proxy(match &proxy.login {
                Some(login) => open.basic_auth(&login.user, login.password.reveal()),
                None => open,
            });
        }
        Ok(Self { server: server.clone(), http: http.build()? })
    }

    pub async fn post(&self, endpoint: &Endpoint, message: String) -> Result<Response, Failure> {
        let mut post = self.http.post(self.server.url.clone()).header(CONTENT_TYPE, "text/xml");
        if let Some(login) = &endpoint.http_login {
            post = post.basic_auth(&login.user, Some(login.password.reveal()));
        }
        let began = Instant::now();
        let response = match post.body(message).send().await {
            Ok(response) => response,
            Err(error) => return Err(self.explain(endpoint, error, began.elapsed()).await),
        };
        let challenges = response.headers().get_all(WWW_AUTHENTICATE).iter();
        let challenge = challenges.filter_map(|it| it.to_str().ok()).collect();
        let is_an_answer =
            |body: &[u8]| mlp::read_answer(body, endpoint.dialect, &Hider::default()).is_ok();
        let status = response.status();
        Ok(Response { status, challenge, body: response_body::read(response, is_an_answer).await? })
    }

    /// Fetches the address, with no login and nothing about a phone. Only that shows what nginx
    /// makes of our certificate.
    pub async fn certificate_refusal(&self, endpoint: &Endpoint) -> Option<Failure> {
        let response =
            self.http.get(self.server.url.clone()).timeout(CONNECT_TIMEOUT).send().await.ok()?;
        let (status, page) =
            (response.status(), response_body::read(response, |_| false).await.ok()?);
        Some(endpoint.http_failure(status, "", &String::from_utf8_lossy(&page)))
            .filter(|it| matches!(it.cause, Cause::Tls(_)))
    }

    /// Only a probe sees what a proxy answers, and whether a server asks for our certificate. TLS 1.3
    /// also refuses that after the handshake, and the reason can get lost in the race.
    async fn explain(&self, endpoint: &Endpoint, error: reqwest::Error, took: Duration) -> Failure {
        let cause = if error.is_connect() { Cause::Unreachable } else { Cause::Broken };
        let mut failure = diagnose(&error.without_url(), cause);
        let is_plain = self.server.url.scheme() == "http";
        let is_in_doubt = match failure.cause {
            // tinyproxy refuses a login before it has read the request, and its answer is lost.
            Cause::Broken if is_plain && endpoint.proxy.is_some() => {
                let words = failure.server_text.unwrap_or_default();
                failure.server_text =
                    Some(format!("{words}; the proxy may have refused its login"));
                false
            }
            Cause::Broken | Cause::Tls(TlsFault::Handshake | TlsFault::OursRefused) => !is_plain,
            Cause::Unreachable => took < QUICK_FAILURE && (endpoint.proxy.is_some() || !is_plain),
            _ => false,
        };
        if !is_in_doubt {
            return failure;
        }
        let probed = endpoint.reach(&self.server).await.err();
        probed
            .filter(|it| it.cause != Cause::Unreachable || it.cause == failure.cause)
            .unwrap_or(failure)
    }
}
