//! The networks alone, for any MLP client to try itself against.

use std::net::{IpAddr, SocketAddr};
use std::sync::Arc;

use anyhow::{Context, Result};
use tokio::net::TcpListener;

use super::{Networks, Pusher};
use crate::exercise::{Authority, Stage};
use crate::link::http;
use crate::link::tls::{self, Trust};
use crate::protocol::mlp::Login;
use crate::text::Secret;

#[derive(Debug, Clone, Copy)]
pub struct Ports {
    pub plain: SocketAddr,
    pub secure: SocketAddr,
}

/// Gives the addresses that it got, and the CA's certificate as PEM.
pub async fn serve(stage: Arc<Stage>, login: Login, ports: Ports) -> Result<(Ports, String)> {
    let authority = Authority::new()?;
    let pusher = Pusher::trusting(
        tls::client(Trust::System, None).or_else(|_| tls::client(Trust::Only(Vec::new()), None))?,
    )?;
    let routes = Networks::new(stage, login, Secret::new(tls::random_code(16)?), pusher).routes();
    let hosts = [ports.secure.ip(), IpAddr::from([127, 0, 0, 1])].map(|host| host.to_string());
    let identity = authority
        .sign(rcgen::CertificateParams::new([&hosts[..], &["localhost".into()]].concat())?)?;
    let listen = async |address, tls| {
        let listener = TcpListener::bind(address)
            .await
            .with_context(|| format!("cannot listen on {address}"))?;
        let bound = listener.local_addr()?;
        tokio::spawn(http::serve(listener, tls, routes.clone()));
        anyhow::Ok(bound)
    };
    let ports = Ports {
        plain: listen(ports.plain, None).await?,
        secure: listen(ports.secure, Some(tls::server(identity, None)?.into())).await?,
    };
    Ok((ports, authority.pem()))
}
