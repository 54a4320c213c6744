//! How to reach one network's location server.

use std::sync::Arc;
use std::time::Duration;

use reqwest::Url;
use rustls::ClientConfig;

use crate::call::Service;
use crate::protocol::mlp::{Dialect, Login, PushAddress};

pub(super) const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);

#[derive(Debug, Clone)]
pub struct Endpoint {
    pub name: String,
    pub main: Server,
    pub standby: Option<Server>,
    pub proxy: Option<Url>,
    pub dialect: Dialect,
    pub services: Vec<Service>,
    pub login: Login,
    pub push: Option<PushAddress>,
    pub timeout: Duration,
}

#[derive(Debug, Clone)]
pub struct Server {
    pub url: Url,
    pub tls: Arc<ClientConfig>,
}

impl Endpoint {
    /// One server, reached directly, with none of MLP's further services.
    pub fn new(name: String, main: Server, login: Login, timeout: Duration) -> Self {
        Self {
            name,
            main,
            standby: None,
            proxy: None,
            dialect: Dialect::default(),
            services: Vec::new(),
            login,
            push: None,
            timeout,
        }
    }

    pub fn servers(&self) -> impl Iterator<Item = &Server> {
        std::iter::once(&self.main).chain(&self.standby)
    }
}
