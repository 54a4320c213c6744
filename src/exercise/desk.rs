//! One trainee's desk: the real engine and listener, with networks and a switch of its own.

use std::net::Ipv4Addr;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use anyhow::{Context, Result};
use tokio::net::TcpListener;

use super::interviews::Interviews;
use super::network::{Networks, Pusher};
use super::phone_switch::Switch;
use super::{CertificateAuthority, Simulation, colleague};
use crate::app::RunningDesk;
use crate::console::{Told, Topic};
use crate::desk::{CallId, Desk};
use crate::engine::{Engine, RecordSink};
use crate::link::http::{self, Holder, Tokens};
use crate::link::tls::{self, Trust};
use crate::link::{Client, Endpoint, Server};
use crate::protocol::mlp::{Login, PushAddress};
use crate::sync::locked;
use crate::text::Secret;

const HOST: Ipv4Addr = Ipv4Addr::LOCALHOST;
const PROBE_INTERVAL: Duration = Duration::from_hours(1);

pub struct TraineeDesk {
    pub engine: Arc<Engine>,
    switch: Arc<Switch>,
    interviews: Mutex<Interviews>,
}

impl TraineeDesk {
    pub async fn new(simulation: &Arc<Simulation>, sink: Arc<dyn RecordSink>) -> Result<Self> {
        let (site, operators) = {
            let scenario = simulation.scenario();
            (scenario.site(), scenario.networks.clone())
        };
        let (authority, secret) =
            (CertificateAuthority::new()?, || tls::random_code(24).map(Secret::new));
        let trusting = || tls::client(Trust::Only(authority.certificates()), None);
        let serving = Arc::new(tls::server(authority.issue(&HOST.to_string())?, None)?);
        let listen = async || {
            TcpListener::bind((HOST, 0)).await.context("an exercise cannot listen on loopback")
        };
        let (servers, listener) = (listen().await?, listen().await?);
        let [servers_url, listener_url] = [servers.local_addr()?, listener.local_addr()?]
            .map(|address| format!("https://{address}"));

        let (login, pusher) =
            (Login { id: "SOS".into(), password: secret()? }, Pusher::trusting(trusting()?)?);
        let desk = PushAddress { url: listener_url, password: secret()? };
        let (mut tokens, mut clients, mut reports) =
            (vec![(Holder::Everything, desk.password.clone())], Vec::new(), Vec::new());
        for (number, operator) in (1..).zip(operators) {
            let push = PushAddress { url: format!("{}/mlp", desk.url), password: secret()? };
            tokens.push((Holder::Network(operator.network.name.clone()), push.password.clone()));
            reports.push(push.clone());
            let url = format!("{servers_url}/{number}/LocationQueryService/").parse()?;
            let (server, timeout) =
                (Server { url, tls: trusting()?.into() }, site.policy.timeout.unsigned_abs());
            clients.push(Client::new(Endpoint {
                dialect: operator.dialect,
                services: operator.network.services,
                push: Some(push),
                ..Endpoint::new(operator.network.name, server, login.clone(), timeout)
            })?);
        }
        let networks = Networks::new(Arc::clone(simulation), login, secret()?, pusher.clone());
        let running = RunningDesk::new(Desk::new(site.into()), clients)?;
        running.engine.add_sink(sink);
        let engine = Arc::clone(&running.engine);
        let mut clock = simulation.clock.subscribe();
        engine.set_clock(*clock.borrow());
        let timed = Arc::clone(&engine);
        tokio::spawn(async move {
            while clock.changed().await.is_ok() {
                timed.set_clock(*clock.borrow());
            }
        });
        tokio::spawn(http::serve(servers, Some(Arc::clone(&serving)), networks.routes()));
        running.listen(listener, Some(serving), Tokens(tokens));
        running.start(Some(PROBE_INTERVAL));
        let switch = Arc::new(Switch {
            simulation: Arc::clone(simulation),
            engine: Arc::clone(&engine),
            networks,
            pusher,
            desk,
            reports,
            calls: Mutex::default(),
        });
        tokio::spawn(Arc::clone(&switch).run());
        tokio::spawn(colleague::run(Arc::clone(&switch)));
        Ok(Self { engine, switch, interviews: Mutex::default() })
    }

    /// Each of the scenario's callers who has called here, and the id of the call.
    pub fn calls(&self) -> Vec<(usize, CallId)> {
        locked(&self.switch.calls).clone()
    }

    /// Nobody answers who has hung up, or was only typed in.
    pub fn ask(&self, call: CallId, topic: Topic) -> Option<Told> {
        let is_on_line = self.engine.desk().call(call)?.hung_up.is_none();
        let caller = self.calls().into_iter().find(|(_, id)| is_on_line && *id == call)?;
        Some(locked(&self.interviews).ask(caller, topic, &self.switch.simulation))
    }

    pub fn told_from(&self, index: usize) -> Vec<Told> {
        locked(&self.interviews).told.get(index..).unwrap_or_default().into()
    }
}
