//! A desk with its engine, its networks and its HTTP listener. A console, a server, a hall's desk
//! and an exercise all build theirs here.

use std::sync::Arc;
use std::time::Duration;

use tokio::net::TcpListener;
use tokio::sync::watch;

use super::Error;
use crate::desk::{Desk, Site};
use crate::engine::Engine;
use crate::link::http::{self, Tls, Tokens};
use crate::link::metrics::Metrics;
use crate::link::{Client, Feeds, Requests};

/// Must be made and used within a Tokio runtime.
pub struct RunningDesk {
    pub engine: Arc<Engine>,
    pub feeds: Feeds,
    pub metrics: Arc<Metrics>,
    requests: Requests,
}

/// Whom a listener lets in. What is sent here counts from the next request or connection on.
pub struct Admission {
    pub tokens: watch::Sender<Tokens>,
    pub tls: watch::Sender<Tls>,
}

impl RunningDesk {
    /// It takes commands at once. Each record goes to the networks first, and then to any sink that is added.
    pub fn new(desk: Desk, networks: Vec<Client>) -> Result<Self, Error> {
        let engine = Engine::new(desk);
        let requests = Requests::start(&engine, networks);
        let feeds = Feeds::new(&engine);
        let metrics = Metrics::new(feeds.clone()).map_err(Error::failed)?.into();
        Ok(Self { engine, feeds, metrics, requests })
    }

    pub fn listen(&self, socket: TcpListener, tls: Tls, tokens: Tokens) -> Admission {
        let admission =
            Admission { tokens: watch::Sender::new(tokens), tls: watch::Sender::new(tls) };
        let routes = http::routes(
            &self.feeds,
            &self.requests,
            Arc::clone(&self.metrics),
            admission.tokens.subscribe(),
        );
        tokio::spawn(http::serve_with_latest(socket, admission.tls.subscribe(), routes));
        admission
    }

    /// From now on it also does what falls due, and probes its networks.
    pub fn start(&self, probe_interval: Option<Duration>) {
        self.requests.probe_networks(probe_interval);
        if self.engine.decides() {
            tokio::spawn(Arc::clone(&self.engine).run());
        }
    }

    /// The networks come first, so that the desk asks none that is not there yet.
    pub fn reconfigure(&self, site: Site, networks: Vec<Client>, probe_interval: Option<Duration>) {
        self.requests.replace(networks);
        self.engine.reconfigure(site.into());
        self.requests.probe_networks(probe_interval);
    }
}
