//! The client against servers on loopback that misbehave as real ones do.

mod asking;
mod certificates;
mod logins;
mod old_http;

use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::response::IntoResponse;
use jiff::Timestamp;
use reqwest::Url;
use rustls::ServerConfig;
use tokio::net::{TcpListener, TcpSocket};

use super::tls::{self, Trust};
use super::*;
use crate::desk::Reply;
use crate::desk::tests::NUMBER;
use crate::position::{Cause, Labels, RequestKind, samples};
use crate::protocol::mlp::server::{Found, Writer};
use crate::protocol::mlp::{Dialect, Login, Operation, Phone};
use crate::text::Secret;

const PASSWORD: &str = "hemligt";

fn position() -> String {
    let fix = samples::circle(samples::VAXHOLM, 50.0).into();
    Writer { dialect: Dialect::default(), is_standard: false, session: None, now: Timestamp::now() }
        .answer(&Found { msid: NUMBER.into(), labels: Labels::default(), outcome: Ok(fix) })
}

fn always(response: impl IntoResponse + Clone + Send + Sync + 'static) -> Router {
    Router::new().fallback(move || std::future::ready(response.clone()))
}

fn silent() -> Router {
    Router::new().fallback(std::future::pending::<()>)
}

async fn start(routes: Router, tls: Option<ServerConfig>) -> Url {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let scheme = if tls.is_some() { "https" } else { "http" };
    let url = format!("{scheme}://{}/", listener.local_addr().unwrap());
    tokio::spawn(http::serve(listener, tls.map(Arc::new), routes));
    url.parse().unwrap()
}

/// A port that is ours and refuses connections for as long as the socket is held.
fn dead() -> (TcpSocket, Url) {
    let socket = TcpSocket::new_v4().unwrap();
    socket.bind("127.0.0.1:0".parse().unwrap()).unwrap();
    let url = format!("http://{}/", socket.local_addr().unwrap());
    (socket, url.parse().unwrap())
}

fn plain(url: Url) -> Server {
    Server { url, tls: tls::client(Trust::Only(vec![]), None).unwrap().into() }
}

fn endpoint(url: Url) -> Endpoint {
    let login = Login { id: "SOS".into(), password: Secret::new(PASSWORD) };
    Endpoint::new("Telia".into(), plain(url), login, Duration::from_secs(60))
}

const LOCATE: Operation =
    Operation::Locate(Phone { msid: NUMBER, is_imei: false, gt: None }, RequestKind::Current);

async fn ask(endpoint: Endpoint) -> Reply {
    Client::new(endpoint).unwrap().ask(LOCATE).await
}

fn cause(reply: &Reply) -> Option<Cause> {
    reply.reports[0].outcome.clone().err().map(|failure| failure.cause)
}

async fn cause_of(routes: Router) -> Option<Cause> {
    cause(&ask(endpoint(start(routes, None).await)).await)
}
