//! The networks alone, for any MLP client to try itself against.

use std::io::Write;
use std::net::{IpAddr, SocketAddr};
use std::path::PathBuf;
use std::sync::{Arc, mpsc};

use anyhow::{Context, Result};
use tokio::net::TcpListener;
use tokio::runtime::Runtime;

use super::{Networks, Pusher};
use crate::app::{self, Error};
use crate::exercise::{CertificateAuthority, Scenario, Simulation, saved};
use crate::files;
use crate::link::http;
use crate::link::tls::{self, Trust};
use crate::protocol::mlp::Login;
use crate::text::Secret;

#[derive(Debug, Clone, Copy)]
pub struct Ports {
    pub plain: SocketAddr,
    pub secure: SocketAddr,
}

/// Networks that are up.
pub struct Standalone {
    pub ports: Ports,
    /// The certificate that a client is to trust.
    pub ca_file: PathBuf,
    runtime: Runtime,
    stopped: mpsc::Receiver<()>,
}

impl Standalone {
    pub fn start(scenario: Scenario, login: Login, ports: Ports) -> Result<Self, Error> {
        let (simulation, runtime, (stop, stopped)) =
            (Simulation::new(scenario), app::runtime()?, mpsc::channel());
        simulation.set_speed(1);
        let (ports, pem) =
            runtime.block_on(serve(simulation, login, ports)).map_err(Error::misused)?;
        runtime.block_on(async { app::on_signals(move |_| stop.send(()).unwrap_or_default()) })?;
        let ca_file = saved::folder().join(format!("ca-{}.pem", ports.secure.port()));
        let ca_file = std::path::absolute(ca_file)?;
        std::fs::remove_file(&ca_file).ok();
        files::create_private(&ca_file)?.write_all(pem.as_bytes())?;
        Ok(Self { ports, ca_file, runtime, stopped })
    }

    pub fn wait_for_signal(self) {
        self.stopped.recv().ok();
        self.runtime.shutdown_background();
    }
}

/// Gives the addresses that it got, and the CA's certificate as PEM.
pub async fn serve(
    simulation: Arc<Simulation>,
    login: Login,
    ports: Ports,
) -> Result<(Ports, String)> {
    let authority = CertificateAuthority::new()?;
    let pusher = Pusher::trusting(
        tls::client(Trust::System, None).or_else(|_| tls::client(Trust::Only(Vec::new()), None))?,
    )?;
    let routes =
        Networks::new(simulation, login, Secret::new(tls::random_code(16)?), pusher).routes();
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
