//! Finds out whether a network can be reached, without asking it about anyone (safety rule 10).

use std::io;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use reqwest::Url;
use rustls::client::{ResolvesClientCert, Resumption};
use rustls::pki_types::ServerName;
use rustls::sign::CertifiedKey;
use rustls::{ClientConfig, SignatureScheme};
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::TcpStream;
use tokio::time::timeout;
use tokio_rustls::TlsConnector;

use super::connection_error::{diagnose, tls_refusal};
use super::endpoint::{CONNECT_TIMEOUT, Endpoint, Server};
use super::tls::Request;
use crate::desk::LinkNews;
use crate::position::{Cause, Failure};
use crate::sync::locked;

/// In TLS 1.3 a server refuses a client's certificate only after the handshake has ended.
const WAIT_FOR_REFUSAL: Duration = Duration::from_millis(300);

impl Endpoint {
    pub async fn probe(&self) -> LinkNews {
        let standby = async { Some(self.reach(self.standby.as_ref()?).await.map(drop)) };
        let (main, standby) = tokio::join!(self.reach(&self.main), standby);
        LinkNews::Probed { network: self.name.clone(), main: main.err(), standby }
    }

    /// Connects and shakes hands. Behind a proxy, only the proxy is reached.
    pub async fn reach(&self, server: &Server) -> Result<Request, Failure> {
        let mut tls = ClientConfig::clone(&server.tls);
        let ours =
            Arc::new(Ours { inner: tls.client_auth_cert_resolver, request: Mutex::default() });
        // A resumed session shows no certificate.
        (tls.resumption, tls.client_auth_cert_resolver) = (Resumption::disabled(), ours.clone());
        let connecting = connect(self.proxy.as_ref().unwrap_or(&server.url), tls.into());
        let connected = timeout(CONNECT_TIMEOUT, connecting).await;
        let request = *locked(&ours.request);
        match connected.unwrap_or(Err(io::ErrorKind::TimedOut.into())) {
            Ok(()) => Ok(request),
            Err(error) => Err(tls_refusal(&error, request)
                .map_or_else(|| diagnose(&error, Cause::Unreachable), Failure::from)),
        }
    }
}

async fn connect(url: &Url, tls: Arc<ClientConfig>) -> io::Result<()> {
    let host = url.host_str().unwrap_or_default().trim_matches(['[', ']']);
    let stream = TcpStream::connect((host, url.port_or_known_default().unwrap_or(0))).await?;
    if url.scheme() == "http" {
        return Ok(());
    }
    let name = ServerName::try_from(host.to_owned()).map_err(io::Error::other)?;
    let mut stream = TlsConnector::from(tls).connect(name, stream).await?;
    match timeout(WAIT_FOR_REFUSAL, stream.read_u8()).await {
        Ok(Err(refusal)) if refusal.kind() == io::ErrorKind::InvalidData => Err(refusal),
        _ => stream.shutdown().await.or(Ok(())),
    }
}

/// Our certificate, if there is one, and whether the server has asked for it.
#[derive(Debug)]
struct Ours {
    inner: Arc<dyn ResolvesClientCert>,
    request: Mutex<Request>,
}

impl ResolvesClientCert for Ours {
    fn resolve(&self, issuers: &[&[u8]], schemes: &[SignatureScheme]) -> Option<Arc<CertifiedKey>> {
        let ours = self.inner.resolve(issuers, schemes);
        *locked(&self.request) = if ours.is_some() { Request::Met } else { Request::Unmet };
        ours
    }

    fn has_certs(&self) -> bool {
        self.inner.has_certs()
    }
}
