//! Finds out whether a network can be reached, without asking it about anyone (safety rule 10).

use std::io;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use reqwest::{StatusCode, Url};
use rustls::client::{ResolvesClientCert, Resumption};
use rustls::pki_types::ServerName;
use rustls::sign::CertifiedKey;
use rustls::{ClientConfig, SignatureScheme};
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt};
use tokio::net::TcpStream;
use tokio::time::timeout;
use tokio_rustls::TlsConnector;

use super::connection_error::{diagnose, tls_refusal};
use super::endpoint::{CONNECT_TIMEOUT, Endpoint, Server};
use super::tls::Request;
use super::tunnel;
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

    /// Connects and shakes hands. A proxy opens no way to an http:// server without a request, so
    /// then only the proxy is reached.
    pub async fn reach(&self, server: &Server) -> Result<Request, Failure> {
        let mut tls = ClientConfig::clone(&server.tls);
        let ours =
            Arc::new(Ours { inner: tls.client_auth_cert_resolver, request: Mutex::default() });
        // A resumed session shows no certificate.
        (tls.resumption, tls.client_auth_cert_resolver) = (Resumption::disabled(), ours.clone());
        let connecting = self.connect(&server.url, Arc::new(tls).into());
        let connected = timeout(CONNECT_TIMEOUT, connecting).await;
        let request = *locked(&ours.request);
        match connected.unwrap_or(Err(io::ErrorKind::TimedOut.into())) {
            Ok(StatusCode::OK) => Ok(request),
            // tinyproxy answers a wrong login with 401.
            Ok(StatusCode::PROXY_AUTHENTICATION_REQUIRED | StatusCode::UNAUTHORIZED) => {
                Err(self.http_failure(StatusCode::PROXY_AUTHENTICATION_REQUIRED, "", ""))
            }
            Ok(status) => Err(Failure::saying(
                Cause::Unreachable,
                format!("the proxy opens no way there (HTTP {})", status.as_u16()),
            )),
            Err(error) => Err(tls_refusal(&error, request)
                .map_or_else(|| diagnose(&error, Cause::Unreachable), Failure::from)),
        }
    }

    /// Gives the status with which a proxy has refused, or else 200.
    async fn connect(&self, url: &Url, tls: TlsConnector) -> io::Result<StatusCode> {
        let first = self.proxy.as_ref().map_or(url, |proxy| &proxy.url);
        let port = first.port_or_known_default().unwrap_or(0);
        let connected =
            TcpStream::connect((host(first), port)).await.map_err(|why| match self.proxy {
                Some(_) => io::Error::other(format!("the proxy does not answer ({why})")),
                None => why,
            });
        let mut stream: Box<dyn Stream> = Box::new(connected?);
        if let Some(proxy) = &self.proxy {
            stream = secure(stream, &proxy.url, &tls).await?;
            if url.scheme() == "https" {
                let status = tunnel::open(&mut stream, proxy, url).await?;
                if !status.is_success() {
                    return Ok(status);
                }
            }
        }
        if url.scheme() == "https" {
            stream = secure(stream, url, &tls).await?;
            match timeout(WAIT_FOR_REFUSAL, stream.read_u8()).await {
                Ok(Err(refusal)) if refusal.kind() == io::ErrorKind::InvalidData => {
                    return Err(refusal);
                }
                _ => {}
            }
        }
        stream.shutdown().await.ok();
        Ok(StatusCode::OK)
    }
}

trait Stream: AsyncRead + AsyncWrite + Send + Unpin {}

impl<T: AsyncRead + AsyncWrite + Send + Unpin> Stream for T {}

/// Leaves it as it is for an http:// address.
async fn secure(
    stream: Box<dyn Stream>,
    url: &Url,
    tls: &TlsConnector,
) -> io::Result<Box<dyn Stream>> {
    if url.scheme() == "http" {
        return Ok(stream);
    }
    let name = ServerName::try_from(host(url).to_owned()).map_err(io::Error::other)?;
    let secured = tls.connect(name, stream).await.map_err(|why| match why.kind() {
        io::ErrorKind::UnexpectedEof => {
            io::Error::other("it hangs up in the TLS handshake; check that the port speaks TLS")
        }
        _ => why,
    });
    Ok(Box::new(secured?))
}

fn host(url: &Url) -> &str {
    url.host_str().unwrap_or_default().trim_matches(['[', ']'])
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
