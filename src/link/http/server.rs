//! Accepts HTTP connections, within limits that no sender can use up for another.

use std::collections::HashMap;
use std::net::IpAddr;
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::body::{Body, Bytes, HttpBody};
use axum::http::StatusCode;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use rustls::ServerConfig;
use tokio::io::{AsyncRead, AsyncWrite};
use tokio::net::{TcpListener, TcpStream};
use tokio::task::AbortHandle;
use tokio::time::timeout;
use tokio_rustls::TlsAcceptor;

use crate::text::MAX_BYTES;

/// Well below the usual 1,024 open files, which requests to the networks need too.
const MAX_CONNECTIONS: usize = 256;
/// For each of the handshake, the header and the body.
const PATIENCE: Duration = Duration::from_secs(10);

pub async fn serve(listener: TcpListener, tls: Option<Arc<ServerConfig>>, routes: Router) {
    let mut open: Vec<(IpAddr, AbortHandle)> = Vec::new();
    loop {
        let (stream, peer) = match listener.accept().await {
            Ok(accepted) => accepted,
            Err(error) => {
                tracing::warn!("a connection could not be accepted: {error}");
                tokio::time::sleep(Duration::from_millis(100)).await;
                continue;
            }
        };
        open.retain(|(_, task)| !task.is_finished());
        if open.len() >= MAX_CONNECTIONS {
            make_room(&mut open);
        }
        let task = tokio::spawn(secure(stream, tls.clone(), routes.clone()));
        open.push((peer.ip(), task.abort_handle()));
    }
}

/// Ends the oldest connection of the sender that has the most.
fn make_room(open: &mut Vec<(IpAddr, AbortHandle)>) {
    let mut held = HashMap::<IpAddr, usize>::new();
    open.iter().for_each(|(peer, _)| *held.entry(*peer).or_default() += 1);
    let most = held.values().max();
    if let Some(oldest) = open.iter().position(|(peer, _)| held.get(peer) == most) {
        open.remove(oldest).1.abort();
    }
}

async fn secure(stream: TcpStream, tls: Option<Arc<ServerConfig>>, routes: Router) {
    stream.set_nodelay(true).ok();
    let Some(tls) = tls else { return converse(stream, routes).await };
    match timeout(PATIENCE, TlsAcceptor::from(tls).accept(stream)).await {
        Ok(Ok(stream)) => converse(stream, routes).await,
        Ok(Err(error)) => tracing::warn!("a sender's TLS handshake failed: {error}"),
        Err(_) => tracing::warn!("a sender's TLS handshake timed out"),
    }
}

async fn converse(stream: impl AsyncRead + AsyncWrite + Unpin, routes: Router) {
    let mut http = http1::Builder::new();
    // A feed may close its side once it has sent a call, and that call must not be dropped.
    http.timer(TokioTimer::new()).header_read_timeout(PATIENCE).half_close(true);
    http.serve_connection(TokioIo::new(stream), TowerToHyperService::new(routes)).await.ok();
}

pub async fn read_body(body: Body) -> Result<Bytes, (StatusCode, &'static str)> {
    let too_large = (StatusCode::PAYLOAD_TOO_LARGE, "the body is over 1 MiB, or was cut off");
    if body.size_hint().lower() > MAX_BYTES as u64 {
        return Err(too_large);
    }
    let reading = timeout(PATIENCE, axum::body::to_bytes(body, MAX_BYTES));
    let late = (StatusCode::REQUEST_TIMEOUT, "the body took more than 10 s to come");
    reading.await.map_err(|_| late)?.map_err(|_| too_large)
}
