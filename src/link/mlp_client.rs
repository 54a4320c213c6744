//! Asks one network: one POST a request, to its standby where that is needed.

use std::pin::pin;
use std::sync::Mutex;

use tokio::time::timeout;

use super::endpoint::Endpoint;
use super::mlp_connection::{Connection, Response};
use crate::call::Service;
use crate::desk::{Exchange, Reply};
use crate::position::{Cause, Failure};
use crate::protocol::mlp::{self, Hider, Operation, Request};
use crate::sync::locked;
use crate::text::Secret;

pub struct Client {
    pub endpoint: Endpoint,
    main: Connection,
    standby: Option<Connection>,
    pub(super) hider: Hider,
    /// The main server's `sessionid`.
    session: Mutex<Option<Secret>>,
}

impl Client {
    pub fn new(endpoint: Endpoint) -> reqwest::Result<Self> {
        let main = Connection::new(&endpoint.main, &endpoint)?;
        let standby =
            endpoint.standby.as_ref().map(|it| Connection::new(it, &endpoint)).transpose()?;
        Ok(Self { main, standby, hider: endpoint.hider(), endpoint, session: Mutex::default() })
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
        let response = timeout(limit, to.post(&self.endpoint, request.for_the_wire()))
            .await
            .unwrap_or_else(|_| late());

        let (status, body) = match &response {
            Ok(Response { status, body, .. }) => (format!("HTTP {status}"), hider.message(body)),
            Err(failure) => (failure.happened(), String::new()),
        };
        // A query may hold a key of the network's.
        let url = to.server.url.as_str().split('?').next().unwrap_or_default().into();
        let exchanges =
            vec![Exchange { url, request: request.for_the_record(), status, response: body }];
        match response.and_then(|response| self.read(&response, &hider)) {
            Ok(mlp::Answer { reports, simulated, ticket, session, .. }) => {
                (Reply { reports, ticket, simulated, from_standby: false, exchanges }, session)
            }
            Err(failure) => {
                (Reply { reports: vec![failure.into()], exchanges, ..Reply::default() }, None)
            }
        }
    }

    /// Servers send MLP errors under any HTTP status, so the body speaks first.
    fn read(&self, response: &Response, hider: &Hider) -> Result<mlp::Answer, Failure> {
        let Response { status, challenge, body } = response;
        mlp::read_answer(body, self.endpoint.dialect, hider).map_err(|why| {
            match status.is_success() {
                true => Cause::Unreadable(why).into(),
                false => self.endpoint.http_failure(*status, challenge, &hider.message(body)),
            }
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
