//! A desk with its engine, its networks and its HTTP listener. A console, a server, a hall's desk
//! and an exercise all build theirs here.

use std::sync::Arc;
use std::time::Duration;

use rustls::ServerConfig;
use tokio::net::TcpListener;

use crate::desk::Desk;
use crate::engine::{Engine, RecordSink};
use crate::link::http::{self, Tokens};
use crate::link::{Client, Requests};

/// Must be made and used within a Tokio runtime.
pub struct RunningDesk {
    pub engine: Arc<Engine>,
    requests: Requests,
}

impl RunningDesk {
    /// It takes commands at once. Each record goes to the networks first, and then to each sink.
    pub fn new(
        desk: Desk,
        networks: Vec<Client>,
        sinks: impl IntoIterator<Item = Arc<dyn RecordSink>>,
    ) -> Self {
        let engine = Engine::new(desk);
        let requests = Requests::start(&engine, networks);
        sinks.into_iter().for_each(|sink| engine.add_sink(sink));
        Self { engine, requests }
    }

    pub fn listen(&self, socket: TcpListener, tls: Option<Arc<ServerConfig>>, tokens: Tokens) {
        let routes = http::routes(Arc::clone(&self.engine), &self.requests, tokens);
        tokio::spawn(http::serve(socket, tls, routes));
    }

    /// From now on it also does what falls due, and probes its networks.
    pub fn start(&self, probe_interval: Option<Duration>) {
        if let Some(interval) = probe_interval {
            self.requests.probe_networks(interval);
        }
        if self.engine.decides() {
            tokio::spawn(Arc::clone(&self.engine).run());
        }
    }
}
