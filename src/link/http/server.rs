//! HTTP connections, with a time limit on every step.

use std::net::IpAddr;
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::body::{Body, Bytes, HttpBody};
use axum::http::{Request, StatusCode};
use hyper::body::Incoming;
use hyper::server::conn::http1;
use hyper::service::{Service, service_fn};
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use rustls::ServerConfig;
use tokio::io::{AsyncRead, AsyncWrite};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::watch;
use tokio::time::timeout;
use tokio_rustls::TlsAcceptor;

use crate::link::accept;
use crate::link::tls::senders_fault;
use crate::protocol::compression::{inflate, is_gzip};
use crate::text::MAX_BYTES;

/// For each of the handshake, the header and the body.
const TIMEOUT: Duration = Duration::from_secs(10);

pub type Tls = Option<Arc<ServerConfig>>;

/// A route finds the sender's address as an `Extension<IpAddr>`.
pub async fn serve(listener: TcpListener, tls: Tls, routes: Router) {
    serve_with_latest(listener, watch::channel(tls).1, routes).await;
}

/// A connection keeps the certificate that it began with.
pub async fn serve_with_latest(listener: TcpListener, tls: watch::Receiver<Tls>, routes: Router) {
    let routes = routes.with_state(());
    accept::serve(listener, |stream, peer| {
        secure(stream, peer, tls.borrow().clone(), routes.clone())
    })
    .await;
}

async fn secure(stream: TcpStream, peer: IpAddr, tls: Tls, routes: Router) {
    let Some(tls) = tls else { return serve_connection(stream, peer, routes).await };
    match timeout(TIMEOUT, TlsAcceptor::from(tls).accept(stream)).await {
        Ok(Ok(stream)) => serve_connection(stream, peer, routes).await,
        Ok(Err(error)) => {
            tracing::warn!("the TLS handshake with {peer} failed: {}", senders_fault(&error))
        }
        Err(_) => tracing::warn!("the TLS handshake with {peer} timed out"),
    }
}

async fn serve_connection(
    stream: impl AsyncRead + AsyncWrite + Unpin,
    peer: IpAddr,
    routes: Router,
) {
    let routes = TowerToHyperService::new(routes);
    let service = service_fn(|mut request: Request<Incoming>| {
        request.extensions_mut().insert(peer);
        routes.call(request)
    });
    let mut http = http1::Builder::new();
    // A feed may close its side once it has sent a call, and that call must not be dropped.
    http.timer(TokioTimer::new()).header_read_timeout(TIMEOUT).half_close(true);
    http.serve_connection(TokioIo::new(stream), service).await.ok();
}

pub async fn read_body(body: Body) -> Result<Bytes, (StatusCode, &'static str)> {
    let too_large = (StatusCode::PAYLOAD_TOO_LARGE, "the body is over 1 MiB, or was cut off");
    if body.size_hint().lower() > MAX_BYTES as u64 {
        return Err(too_large);
    }
    let reading = timeout(TIMEOUT, axum::body::to_bytes(body, MAX_BYTES));
    let late = (StatusCode::REQUEST_TIMEOUT, "the body took more than 10 s to come");
    let body = reading.await.map_err(|_| late)?.map_err(|_| too_large)?;
    // A packed SMS may begin like gzip by chance, and is then left as it is.
    Ok(is_gzip(&body).then(|| inflate(&body)).flatten().map_or(body, Bytes::from))
}
