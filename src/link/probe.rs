//! Finds out whether a network can be reached, without asking it about anyone (safety rule 10).

use std::io;
use std::sync::Arc;
use std::time::Duration;

use reqwest::Url;
use rustls::pki_types::ServerName;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::TcpStream;
use tokio::time::timeout;
use tokio_rustls::TlsConnector;

use super::Endpoint;
use super::connection_error::diagnose;
use super::mlp_client::CONNECT_TIMEOUT;
use crate::desk::LinkNews;
use crate::position::{Cause, Failure};

/// In TLS 1.3 a server refuses a client's certificate only after the handshake has ended.
const WAIT_FOR_REFUSAL: Duration = Duration::from_millis(300);

impl Endpoint {
    pub async fn probe(&self) -> LinkNews {
        let standby = async { Some(self.reach(self.standby.as_ref()?).await) };
        let (main, standby) = tokio::join!(self.reach(&self.url), standby);
        LinkNews::Probed { network: self.name.clone(), main: main.err(), standby }
    }

    /// Connects and shakes hands. Behind a proxy, only the proxy is reached.
    pub async fn reach(&self, url: &Url) -> Result<(), Failure> {
        let connecting = timeout(CONNECT_TIMEOUT, self.connect(self.proxy.as_ref().unwrap_or(url)));
        let connected = connecting.await.unwrap_or(Err(io::ErrorKind::TimedOut.into()));
        connected.map_err(|error| diagnose(&error, Cause::Unreachable))
    }

    async fn connect(&self, url: &Url) -> io::Result<()> {
        let host = url.host_str().unwrap_or_default().trim_matches(['[', ']']);
        let stream = TcpStream::connect((host, url.port_or_known_default().unwrap_or(0))).await?;
        if url.scheme() == "http" {
            return Ok(());
        }
        let name = ServerName::try_from(host.to_owned()).map_err(io::Error::other)?;
        let mut stream = TlsConnector::from(Arc::clone(&self.tls)).connect(name, stream).await?;
        match timeout(WAIT_FOR_REFUSAL, stream.read_u8()).await {
            Ok(Err(refusal)) if refusal.kind() == io::ErrorKind::InvalidData => Err(refusal),
            _ => stream.shutdown().await.or(Ok(())),
        }
    }
}
