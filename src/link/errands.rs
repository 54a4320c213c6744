//! Sends a desk's requests to the networks, and brings back what comes of them.

use std::sync::Arc;
use std::time::Duration;

use super::{Client, Engine};
use crate::desk::{Actor, Command, Event, Question, Reply, WatchStep};
use crate::position::{Cause, Failure};
use crate::protocol::mlp::{Errand, Phone};

/// The waits between tries to stop a watch. After them, its own stop time has to end it.
const STOP_RETRIES: [Duration; 2] = [Duration::from_secs(2), Duration::from_secs(10)];

impl Engine {
    /// Probes every network now, and then at this interval.
    pub fn probe_networks(self: &Arc<Self>, interval: Duration) {
        for client in &self.clients {
            let (engine, client) = (Arc::clone(self), Arc::clone(client));
            self.runtime.spawn(async move {
                loop {
                    if engine.is_following() {
                        tokio::time::sleep(Duration::from_secs(1)).await;
                        continue;
                    }
                    engine.submit(&Actor::Pejl, Command::Link(client.endpoint.probe().await)).ok();
                    tokio::time::sleep(interval).await;
                }
            });
        }
    }

    pub(super) async fn run_errand(self: Arc<Self>, event: Event) {
        let (network, command) = match event {
            Event::Asked { call, attempt, question, .. } => {
                let reply = self
                    .ask(&question.network, Errand::Locate(phone(&question), question.wish))
                    .await;
                (question.network, Command::Reply { call, attempt, reply })
            }
            Event::Watched { call, step: WatchStep::Start { question, watch, until } } => {
                let reply = self
                    .ask(&question.network, Errand::Watch(phone(&question), watch, until))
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
        if let Err(refusal) = self.submit(&Actor::Sender(network), command) {
            tracing::warn!("an answer came too late: {refusal}");
        }
    }

    async fn stop(&self, network: &str, ticket: &str) -> Reply {
        let mut waits = STOP_RETRIES.into_iter();
        loop {
            let reply = self.ask(network, Errand::Stop(ticket)).await;
            match waits.next().filter(|_| reply.failure().is_some_and(|why| why.is_passing())) {
                Some(wait) => tokio::time::sleep(wait).await,
                None => return reply,
            }
        }
    }

    async fn ask(&self, network: &str, errand: Errand<'_>) -> Reply {
        match self.client(network) {
            Some(client) => client.ask(errand).await,
            None => {
                Reply { reports: vec![Failure::from(Cause::NoHall).into()], ..Reply::default() }
            }
        }
    }

    pub(super) fn client(&self, network: &str) -> Option<&Arc<Client>> {
        self.clients.iter().find(|client| client.endpoint.name == network)
    }
}

pub fn phone(question: &Question) -> Phone<'_> {
    Phone { msid: &question.msid, is_imei: question.is_imei, gt: question.gt.as_ref() }
}
