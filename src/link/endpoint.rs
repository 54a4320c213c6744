//! How to reach one network's location server.

use std::sync::Arc;
use std::time::Duration;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use reqwest::Url;
use rustls::ClientConfig;

use crate::call::Service;
use crate::protocol::mlp::{Dialect, Hider, Login, PushAddress};
use crate::text::Secret;

pub(super) const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);

#[derive(Debug, Clone)]
pub struct Endpoint {
    pub name: String,
    pub main: Server,
    pub standby: Option<Server>,
    /// For a web server in front of the location server.
    pub http_login: Option<BasicLogin>,
    pub proxy: Option<Proxy>,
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

#[derive(Debug, Clone)]
pub struct Proxy {
    pub url: Url,
    pub login: Option<BasicLogin>,
}

#[derive(Debug, Clone)]
pub struct BasicLogin {
    pub user: String,
    pub password: Secret,
}

impl BasicLogin {
    /// What follows `Basic` in a header (RFC 7617).
    pub(super) fn encoded(&self) -> Secret {
        Secret::new(BASE64_STANDARD.encode(format!("{}:{}", self.user, self.password.reveal())))
    }
}

impl Endpoint {
    /// One server, reached directly, with none of MLP's further services.
    pub fn new(name: String, main: Server, login: Login, timeout: Duration) -> Self {
        Self {
            name,
            main,
            standby: None,
            http_login: None,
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

    /// For every secret that a server or a proxy could quote.
    pub(super) fn hider(&self) -> Hider {
        let hider = Hider::of(&self.login.password).and(self.push.as_ref().map(|it| &it.password));
        let logins = self.http_login.iter().chain(self.proxy.iter().flat_map(|it| &it.login));
        logins.fold(hider, |hider, it| hider.and(Some(&it.encoded())).and(Some(&it.password)))
    }
}
