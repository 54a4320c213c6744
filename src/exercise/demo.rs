//! The built-in exercise: two networks, a switch, and calls that keep coming.

use std::net::{Ipv4Addr, SocketAddr};
use std::sync::Arc;
use std::time::Duration;

use anyhow::Context;
use fastrand::Rng;
use jiff::SignedDuration;
use serde_json::{Value, json};
use tokio::net::TcpListener;

use super::authority::Authority;
use super::caller::Caller;
use super::cast::{self, TELE2_SERIES, TELIA_SERIES};
use super::network::{Phones, Server};
use crate::call::{CountryCode, Network};
use crate::desk::{Policy, Site};
use crate::link::http::{self, Tokens};
use crate::link::tls::{self, Trust};
use crate::link::{Endpoint, Engine};
use crate::protocol::mlp::{Dialect, Login, Profile, StopAngle};
use crate::protocol::{hex, isup};
use crate::text::Secret;

const HOST: Ipv4Addr = Ipv4Addr::LOCALHOST;
/// Brisker than on a real desk, so that a minute shows a whole call.
const REPEAT: SignedDuration = SignedDuration::from_secs(8);

pub struct Demo {
    pub site: Site,
    pub endpoints: Vec<Endpoint>,
    authority: Authority,
    phones: Arc<Phones>,
}

impl Demo {
    /// Starts the networks.
    pub async fn start() -> anyhow::Result<Self> {
        let site =
            Site { policy: Policy { repeat: REPEAT, ..Policy::default() }, ..Site::default() };
        let mut demo =
            Self { site, endpoints: vec![], authority: Authority::new()?, phones: Arc::default() };
        let telia = Network {
            name: "Telia".into(),
            gt_prefixes: vec![TELIA_SERIES.parse()?],
            ..Network::default()
        };
        let tele2 = Network {
            name: "Tele2".into(),
            gt_prefixes: vec![TELE2_SERIES.parse()?],
            stand_in: Some("0".into()),
            cell_based: true,
            unencrypted: false,
        };
        demo.add(telia, StopAngle::Sweep).await?;
        demo.add(tele2, StopAngle::Bearing).await?;
        Ok(demo)
    }

    async fn add(&mut self, network: Network, stop_angle: StopAngle) -> anyhow::Result<()> {
        let dialect = Dialect {
            profile: Profile::Ss636394,
            stop_angle: Some(stop_angle),
            minor_version: None,
        };
        let login = Login { id: "SOS".into(), password: made_up_secret() };
        let server = Server {
            network: network.clone(),
            dialect,
            login: login.clone(),
            phones: Arc::clone(&self.phones),
        };
        let address = self.serve(server.routes()).await?;
        self.endpoints.push(Endpoint {
            name: network.name.clone(),
            url: format!("https://{address}/LocationQueryService/").parse()?,
            standby: None,
            proxy: None,
            dialect,
            login,
            tls: self.client_tls()?.into(),
            timeout: Duration::from_secs(10),
        });
        self.site.networks.push(network);
        Ok(())
    }

    /// Opens the desk's own listener, and starts the switch that posts calls to it.
    pub async fn ring(self, engine: Arc<Engine>) -> anyhow::Result<()> {
        let token = made_up_secret();
        let address = self
            .serve(http::routes(engine, Tokens { all: token.clone(), feed: None, read: None }))
            .await?;
        let client =
            reqwest::Client::builder().tls_backend_preconfigured(self.client_tls()?).no_proxy();
        let switch = Switch {
            http: client.pool_max_idle_per_host(0).build()?,
            url: format!("https://{address}/calls"),
            token,
        };
        tokio::spawn(async move {
            for caller in cast::callers(Rng::new()) {
                tokio::time::sleep(caller.after).await;
                self.phones.ring(caller.clone());
                tokio::spawn(switch.clone().connect(caller));
            }
        });
        Ok(())
    }

    async fn serve(&self, routes: axum::Router) -> anyhow::Result<SocketAddr> {
        let listener =
            TcpListener::bind((HOST, 0)).await.context("the demo cannot listen on loopback")?;
        let address = listener.local_addr()?;
        let tls = tls::server(self.authority.issue(&HOST.to_string())?, None)?;
        tokio::spawn(http::serve(listener, Some(tls.into()), routes));
        Ok(address)
    }

    fn client_tls(&self) -> anyhow::Result<rustls::ClientConfig> {
        Ok(tls::client(Trust::Only(self.authority.certificates()), None)?)
    }
}

#[derive(Clone)]
struct Switch {
    http: reqwest::Client,
    url: String,
    token: Secret,
}

impl Switch {
    /// Carries one call from its IAM to its hang-up.
    async fn connect(self, caller: Caller) -> anyhow::Result<()> {
        let iam = hex::encode(&isup::write_iam(&caller.setup, CountryCode::default()));
        let post = self.http.post(&self.url).bearer_auth(self.token.reveal());
        let posted = post.body(json!({"isup": iam}).to_string()).send().await?.bytes().await?;
        let posted: Value = serde_json::from_slice(&posted)?;
        let id = posted["id"].as_str().context("the desk refused the call")?;
        tokio::time::sleep(caller.lasts).await;
        self.http
            .delete(format!("{}/{id}", self.url))
            .bearer_auth(self.token.reveal())
            .send()
            .await?;
        Ok(())
    }
}

fn made_up_secret() -> Secret {
    Secret::new(std::iter::repeat_with(fastrand::alphanumeric).take(24).collect::<String>())
}
