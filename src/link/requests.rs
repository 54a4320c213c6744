//! Sends a desk's requests to the networks, and brings back what comes of them.

use std::sync::{Arc, Mutex, Weak};
use std::time::Duration;

use tokio::runtime::Handle;
use tokio::task::JoinSet;

use super::Client;
use crate::desk::{Actor, Command, Event, Question, Record, Reply, WatchStep};
use crate::engine::{Engine, RecordSink};
use crate::position::{Cause, Failure};
use crate::protocol::mlp::{Operation, Phone};
use crate::sync::locked;

/// The waits between tries to stop a watch. After them, its own stop time has to end it.
const STOP_RETRIES: [Duration; 2] = [Duration::from_secs(2), Duration::from_secs(10)];

#[derive(Clone)]
pub struct Requests {
    /// Weak, since the engine holds this.
    engine: Weak<Engine>,
    networks: Arc<Mutex<Networks>>,
    /// A command may come on any thread.
    runtime: Handle,
}

#[derive(Default)]
struct Networks {
    clients: Vec<Arc<Client>>,
    /// New settings have removed these, and they may still have watches to stop.
    retired: Vec<Arc<Client>>,
    probes: JoinSet<()>,
}

impl RecordSink for Requests {
    fn append(&self, records: &[Record]) {
        for Record { event, .. } in records {
            if let Event::Asked { .. } | Event::Watched { .. } = event {
                self.runtime.spawn(self.clone().send(event.clone()));
            }
        }
    }
}

impl Requests {
    /// Sends whatever the engine asks from now on. Must be called within a Tokio runtime.
    pub fn start(engine: &Arc<Engine>, clients: Vec<Client>) -> Self {
        let requests = Self {
            engine: Arc::downgrade(engine),
            networks: Arc::default(),
            runtime: Handle::current(),
        };
        requests.replace(clients);
        engine.add_sink(Arc::new(requests.clone()));
        requests
    }

    /// A request that is out ends as it began.
    pub fn replace(&self, new: Vec<Client>) {
        let Networks { clients, retired, .. } = &mut *locked(&self.networks);
        retired.append(clients);
        retired.retain(|old| new.iter().all(|it| it.endpoint.name != old.endpoint.name));
        clients.extend(new.into_iter().map(Arc::new));
    }

    pub(super) fn clients(&self) -> Vec<Arc<Client>> {
        locked(&self.networks).clients.clone()
    }

    /// Probes every network now and then at this interval, in place of any earlier probing.
    pub fn probe_networks(&self, interval: Option<Duration>) {
        let Networks { clients, probes, .. } = &mut *locked(&self.networks);
        *probes = JoinSet::new();
        for (client, interval) in clients.iter().filter_map(|client| Some((client, interval?))) {
            probes.spawn_on(self.clone().probe(Arc::clone(client), interval), &self.runtime);
        }
    }

    async fn probe(self, client: Arc<Client>, interval: Duration) {
        while let Some(engine) = self.engine.upgrade() {
            if engine.is_standby() {
                tokio::time::sleep(Duration::from_secs(1)).await;
                continue;
            }
            let news = client.endpoint.probe().await;
            engine.submit(&Actor::Pejl, Command::Link(news)).ok();
            tokio::time::sleep(interval).await;
        }
    }

    async fn send(self, event: Event) {
        let (network, command) = match event {
            Event::Asked { call, attempt, question, .. } => {
                let reply = self
                    .ask(
                        &question.network,
                        Operation::Locate(phone(&question), question.request_kind),
                    )
                    .await;
                (question.network, Command::Reply { call, attempt, reply })
            }
            Event::Watched { call, step: WatchStep::Start { question, watch, until } } => {
                let reply = self
                    .ask(&question.network, Operation::Watch(phone(&question), watch, until))
                    .await;
                let outcome =
                    reply.failure().cloned().map_or(reply.ticket.ok_or(Cause::Empty.into()), Err);
                (
                    question.network,
                    Command::Watched(
                        call,
                        WatchStep::Started { outcome, exchanges: reply.exchanges },
                    ),
                )
            }
            Event::Watched { call, step: WatchStep::Stop { network, ticket } } => {
                let reply = self.stop(&network, &ticket).await;
                (
                    network,
                    Command::Watched(
                        call,
                        WatchStep::Stopped {
                            failure: reply.failure().cloned(),
                            exchanges: reply.exchanges,
                        },
                    ),
                )
            }
            _ => return,
        };
        if let Some(engine) = self.engine.upgrade()
            && let Err(refusal) = engine.submit(&Actor::Sender(network), command)
        {
            tracing::warn!("an answer came too late: {refusal}");
        }
    }

    async fn stop(&self, network: &str, ticket: &str) -> Reply {
        let mut waits = STOP_RETRIES.into_iter();
        loop {
            let reply = self.ask(network, Operation::Stop(ticket)).await;
            match waits.next().filter(|_| reply.failure().is_some_and(|why| why.is_passing())) {
                Some(wait) => tokio::time::sleep(wait).await,
                None => return reply,
            }
        }
    }

    async fn ask(&self, network: &str, operation: Operation<'_>) -> Reply {
        let client = {
            let Networks { clients, retired, .. } = &*locked(&self.networks);
            clients.iter().chain(retired).find(|client| client.endpoint.name == network).cloned()
        };
        match client {
            Some(client) => client.ask(operation).await,
            None => {
                Reply { reports: vec![Failure::from(Cause::NoHall).into()], ..Reply::default() }
            }
        }
    }
}

pub fn phone(question: &Question) -> Phone<'_> {
    Phone { msid: &question.msid, is_imei: question.is_imei, gt: question.gt.as_ref() }
}
