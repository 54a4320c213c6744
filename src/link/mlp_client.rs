//! Asks one network: one POST a request, to its standby where that is needed.

use std::pin::pin;
use std::sync::Mutex;
use std::time::Duration;

use reqwest::header::CONTENT_TYPE;
use reqwest::{StatusCode, redirect};
use rustls::ClientConfig;
use tokio::time::timeout;

use super::connection_error::diagnose;
use super::endpoint::{CONNECT_TIMEOUT, Endpoint, Server};
use super::response_body;
use crate::call::Service;
use crate::desk::{Exchange, Reply};
use crate::position::{Cause, Failure, TlsFault};
use crate::protocol::mlp::{self, Hider, Operation, Request};
use crate::sync::locked;
use crate::text::Secret;

/// A request on an idle connection is lost if the server is just closing it, as many do after 5 s.
const IDLE_TIMEOUT: Duration = Duration::from_secs(4);

pub struct Client {
    pub endpoint: Endpoint,
    main: Connection,
    standby: Option<Connection>,
    pub(super) hider: Hider,
    /// The main server's `sessionid`.
    session: Mutex<Option<Secret>>,
}

struct Connection {
    server: Server,
    http: reqwest::Client,
}

impl Connection {
    fn new(server: &Server, endpoint: &Endpoint) -> reqwest::Result<Self> {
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
            http = http.proxy(reqwest::Proxy::all(proxy.clone())?);
        }
        Ok(Self { server: server.clone(), http: http.build()? })
    }
}

impl Client {
    pub fn new(endpoint: Endpoint) -> reqwest::Result<Self> {
        let main = Connection::new(&endpoint.main, &endpoint)?;
        let standby =
            endpoint.standby.as_ref().map(|it| Connection::new(it, &endpoint)).transpose()?;
        let hider = Hider::of(&endpoint.login.password)
            .and(endpoint.push.as_ref().map(|push| &push.password));
        Ok(Self { main, standby, hider, endpoint, session: Mutex::default() })
    }

    /// The standby is asked for a position when the main server fails, or has used half its time.
    /// A watch is the main server's alone, since only the server that has it can stop it.
    pub async fn ask(&self, operation: Operation<'_>) -> Reply {
        let mut main = pin!(self.ask_main(operation));
        let (Some(standby), Operation::Locate(..)) = (&self.standby, operation) else {
            return main.await;
        };
        let mut standby = pin!(async {
            Reply { from_standby: true, ..self.post(standby, operation, None).await.0 }
        });
        let first = match timeout(self.endpoint.timeout / 2, &mut main).await {
            Ok(reply) => reply,
            Err(_) => tokio::select! {
                reply = &mut main => reply,
                reply = &mut standby => reply,
            },
        };
        if rank(&first) >= Rank::MainsWord {
            return first;
        }
        let second = if first.from_standby { main.await } else { standby.await };
        let exchanges = [first.exchanges.as_slice(), &second.exchanges].concat();
        let counts = std::cmp::max_by_key(first, second, rank);
        Reply { exchanges, ..counts }
    }

    /// A session may have expired, so a request that fails within one is made again with the login.
    async fn ask_main(&self, operation: Operation<'_>) -> Reply {
        let mut session = locked(&self.session).clone();
        loop {
            let (reply, offered) = self.post(&self.main, operation, session.as_ref()).await;
            // Servers refuse a session with all sorts of codes.
            let is_refused = reply.failure().is_some_and(|why| {
                !matches!(
                    why.cause,
                    Cause::Result(4..=6) | Cause::Timeout { .. } | Cause::Unreachable
                )
            });
            if session.take().is_some() && is_refused {
                *locked(&self.session) = None;
                continue;
            }
            if offered.is_some() && self.endpoint.services.contains(&Service::Session) {
                *locked(&self.session) = offered;
            }
            return reply;
        }
    }

    /// Also gives the session that the server offers.
    async fn post(
        &self,
        to: &Connection,
        operation: Operation<'_>,
        session: Option<&Secret>,
    ) -> (Reply, Option<Secret>) {
        let Endpoint { dialect, ref services, ref login, ref push, timeout: limit, .. } =
            self.endpoint;
        let request = Request { dialect, services, login, session, push: push.as_ref(), operation };
        let hider = self.hider.clone().and(session);
        let late = || Err(Cause::Timeout { seconds: limit.as_secs() }.into());
        let response = timeout(limit, self.fetch(to, request)).await.unwrap_or_else(|_| late());

        let (status, body) = match &response {
            Ok((status, body)) => (format!("HTTP {status}"), hider.message(body)),
            Err(failure) => (failure.happened(), String::new()),
        };
        // A query may hold a key of the network's.
        let url = to.server.url.as_str().split('?').next().unwrap_or_default().into();
        let exchanges =
            vec![Exchange { url, request: request.for_the_record(), status, response: body }];
        match response.and_then(|(status, body)| self.read(status, &body, &hider)) {
            Ok(mlp::Answer { reports, simulated, ticket, session, .. }) => {
                (Reply { reports, ticket, simulated, from_standby: false, exchanges }, session)
            }
            Err(failure) => {
                (Reply { reports: vec![failure.into()], exchanges, ..Reply::default() }, None)
            }
        }
    }

    async fn fetch(
        &self,
        to: &Connection,
        request: Request<'_>,
    ) -> Result<(StatusCode, Vec<u8>), Failure> {
        let broke = |error: reqwest::Error| {
            let cause = if error.is_connect() { Cause::Unreachable } else { Cause::Broken };
            diagnose(&error.without_url(), cause)
        };
        let post = to.http.post(to.server.url.clone()).header(CONTENT_TYPE, "text/xml");
        let response = match post.body(request.for_the_wire()).send().await.map_err(broke) {
            // Only a probe sees whether the server asks for our certificate. TLS 1.3 also refuses
            // that after the handshake, and the reason can get lost in the race.
            Err(failure)
                if matches!(
                    failure.cause,
                    Cause::Broken | Cause::Tls(TlsFault::Handshake | TlsFault::OursRefused)
                ) && to.server.url.scheme() == "https" =>
            {
                let refusal = self
                    .endpoint
                    .reach(&to.server)
                    .await
                    .err()
                    .filter(|it| matches!(it.cause, Cause::Tls(_)));
                return Err(refusal.unwrap_or(failure));
            }
            sent => sent?,
        };
        // Some servers end an answer by dropping the connection. The reader notices one cut short.
        let is_an_answer =
            |body: &[u8]| mlp::read_answer(body, self.endpoint.dialect, &self.hider).is_ok();
        Ok((response.status(), response_body::read(response, is_an_answer).await?))
    }

    /// Servers send MLP errors under any HTTP status, so the body speaks first.
    fn read(&self, status: StatusCode, body: &[u8], hider: &Hider) -> Result<mlp::Answer, Failure> {
        mlp::read_answer(body, self.endpoint.dialect, hider).map_err(|why| {
            if status.is_success() {
                return Cause::Unreadable(why).into();
            }
            let is_plain = !body.contains(&b'<');
            let words = if is_plain { hider.message(body) } else { String::new() };
            Failure::saying(Cause::Http(status.as_u16()), crate::text::excerpt(&words, 200))
        })
    }
}

/// Which of two servers' replies counts, from the worst to the best.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    /// A standby that is down or set up wrongly must not stop a working main server being asked.
    StandbysFault,
    MainsFault,
    /// The server did its job, and tells why the phone gave no position.
    StandbysWord,
    MainsWord,
    Success,
}

fn rank(reply: &Reply) -> Rank {
    let Some(failure) = reply.failure() else { return Rank::Success };
    match (is_server_fault(failure), reply.from_standby) {
        (false, false) => Rank::MainsWord,
        (false, true) if failure.is_passing() => Rank::StandbysWord,
        (true, false) => Rank::MainsFault,
        (_, true) => Rank::StandbysFault,
    }
}

fn is_server_fault(failure: &Failure) -> bool {
    match failure.cause {
        Cause::Result(code) => matches!(code, 1 | 101),
        Cause::NoPlace(_) | Cause::Empty | Cause::AddressOnly => false,
        _ => true,
    }
}
