//! The leader's door: the desks' commands, their pulses, and their searches in the journal.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use anyhow::Result;
use async_nats::Message;
use futures_util::StreamExt;
use tokio::sync::oneshot;

use super::entry::MAX_BYTES;
use super::{Bus, Outlet, Server};
use crate::desk::{Actor, Command, LinkNews};
use crate::engine::{Engine, Keeper};
use crate::journal::Store;
use crate::text;

const PULSE: Duration = Duration::from_millis(500);
/// A desk that has not been heard for this long is gone.
const DESK_GONE: Duration = Duration::from_secs(5);
const MAX_DESKS: usize = 1_000;

pub struct Porter {
    bus: Bus,
    engine: Arc<Engine>,
    outlet: Arc<Outlet>,
    journal: PathBuf,
    /// With when each was last heard.
    desks: BTreeMap<String, Instant>,
}

impl Porter {
    pub fn new(bus: &Bus, server: &Server) -> Self {
        let desks = server
            .engine
            .desk()
            .health()
            .desks()
            .iter()
            .map(|desk| (desk.clone(), Instant::now()))
            .collect();
        Self {
            bus: bus.clone(),
            engine: Arc::clone(&server.engine),
            outlet: Arc::clone(&server.outlet),
            journal: server.journal.path.clone(),
            desks,
        }
    }

    pub async fn run(mut self) -> Result<()> {
        let (client, bus) = (self.bus.client.clone(), self.bus.clone());
        let mut orders = client.subscribe(bus.subject("order")).await?;
        let mut searches = client.subscribe(bus.subject("recall")).await?;
        let mut pulses = client.subscribe(bus.subject("desk.*")).await?;
        let mut glances = tokio::time::interval(PULSE);
        loop {
            tokio::select! {
                biased;
                Some(pulse) = pulses.next() => self.greet(str::from_utf8(&pulse.payload).ok().and_then(|it| Some(it.split_once(' ')?.1))),
                Some(order) = orders.next() => self.decide(order),
                Some(search) = searches.next() => drop(tokio::spawn(recall(bus.clone(), self.journal.clone(), search))),
                _ = glances.tick() => {
                    if bus.is_connected() {
                        client.publish(bus.subject("leader"), "".into()).await?;
                    }
                    self.count_desks();
                }
            }
        }
    }

    fn is_stalled(&self) -> bool {
        self.outlet.is_stalled.load(Ordering::Relaxed)
    }

    fn greet(&mut self, desk: Option<&str>) {
        if let Some(desk) = desk.filter(|_| self.desks.len() < MAX_DESKS)
            && self
                .desks
                .insert(text::clean(desk).chars().take(32).collect(), Instant::now())
                .is_none()
        {
            self.count_desks();
        }
    }

    /// While NATS is away, no desk can be heard, and none is to blame.
    fn count_desks(&mut self) {
        if self.is_stalled() {
            self.desks.values_mut().for_each(|heard| *heard = Instant::now());
        }
        self.desks.retain(|_, heard| heard.elapsed() < DESK_GONE);
        self.engine
            .submit(
                &Actor::Pejl,
                Command::Link(LinkNews::Desks(self.desks.keys().cloned().collect())),
            )
            .ok();
    }

    /// A verdict is given only once the stream holds all that it rests on. Until then the desk asks
    /// again, so two desks can never both be told that they have a call.
    fn decide(&mut self, order: Message) {
        let Some(reply) = order.reply.filter(|_| !self.is_stalled()) else { return };
        // A command of a later version gets an empty reply, so that it does not block its desk.
        let verdict =
            serde_json::from_slice::<(Actor, Command)>(&order.payload).map(|(by, command)| {
                self.greet(by.desk());
                self.engine.submit(&by, command)
            });
        let verdict = verdict.and_then(|verdict| serde_json::to_vec(&verdict)).unwrap_or_default();
        let ((tell, told), client) = (oneshot::channel(), self.bus.client.clone());
        self.outlet.when_kept(tell);
        tokio::spawn(async move {
            if told.await == Ok(true) {
                client.publish(reply, verdict.into()).await.ok();
            }
        });
    }
}

async fn recall(bus: Bus, journal: PathBuf, search: Message) -> Result<()> {
    let query = serde_json::from_slice(&search.payload)?;
    let found = tokio::task::spawn_blocking(move || Store::open(&journal)?.recall(&query)).await?;
    let mut found = found.map_err(|why| why.to_string());
    loop {
        let bytes = serde_json::to_vec(&found)?;
        match (&mut found, &search.reply) {
            (Ok(calls), _) if bytes.len() > MAX_BYTES => calls.truncate(calls.len() / 2),
            (_, Some(reply)) => return Ok(bus.client.publish(reply.clone(), bytes.into()).await?),
            (_, None) => return Ok(()),
        }
    }
}
