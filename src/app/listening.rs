//! The HTTP and HEP listeners, and changing whom they let in.

use std::io;
use std::net::SocketAddr;
use std::path::Path;
use std::sync::Arc;

use tokio::net::TcpListener;
use tokio::runtime::Handle;
use tokio::sync::watch;

use super::links::Listeners;
use super::running_desk::Admission;
use super::{Error, RunningDesk};
use crate::config::Listener;
use crate::link::{HepListener, SignalledCalls};

#[derive(Default)]
pub struct Listening {
    /// With the address in the settings.
    http: Option<(SocketAddr, Admission)>,
    hep: Option<watch::Sender<HepListener>>,
}

impl Listening {
    /// Must be called within a Tokio runtime.
    pub fn start(
        Listeners { http, hep }: Listeners,
        desk: &RunningDesk,
        signalled_calls: &Arc<SignalledCalls>,
        settings: &Path,
    ) -> Result<Self, Error> {
        let busy = |key: &str, address: SocketAddr, why: io::Error| {
            Error::misused(format!(
                "cannot listen on {address}: {why}; stop what uses it, or change {key} in {}",
                settings.display()
            ))
        };
        let (runtime, mut listening) = (Handle::current(), Self::default());
        if let Some(Listener { address, tokens, tls }) = http {
            let socket = runtime.block_on(TcpListener::bind(address));
            let socket = socket.map_err(|why| busy("http", address, why))?;
            tracing::info!("listening for HTTP on {}", socket.local_addr()?);
            listening.http = Some((address, desk.listen(socket, tls, tokens)));
        }
        if let Some((address, hep)) = hep.map(|hep| (hep.address, watch::Sender::new(hep))) {
            let bound =
                runtime.block_on(HepListener::start(hep.subscribe(), Arc::clone(signalled_calls)));
            tracing::info!(
                "listening for HEP on {}",
                bound.map_err(|why| busy("hep", address, why))?
            );
            listening.hep = Some(hep);
        }
        Ok(listening)
    }

    /// Settings for another address may be lax since that is on loopback, so they loosen nothing
    /// at the one that is still listened on.
    pub fn renew(&self, Listeners { http, hep }: Listeners) {
        if let Some(((address, admission), new)) = self.http.as_ref().zip(http) {
            admission.tokens.send_replace(new.tokens);
            if new.address == *address || new.tls.is_some() {
                admission.tls.send_replace(new.tls);
            }
        }
        if let Some((running, new)) = self.hep.as_ref().zip(hep) {
            let is_guarded = new.key.is_some() || !new.senders.is_empty();
            let address = running.borrow().address;
            if new.address == address || is_guarded {
                running.send_replace(HepListener { address, ..new });
            }
        }
    }
}
