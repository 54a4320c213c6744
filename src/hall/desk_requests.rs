//! What desks send to the leader: commands, heartbeats, and searches in the journal.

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
use super::{Nats, Outbox, Server};
use crate::desk::{Actor, Command, LinkNews};
use crate::engine::{Engine, RecordSink};
use crate::journal::Store;
use crate::text;

const HEARTBEAT: Duration = Duration::from_millis(500);
/// A desk that has not been heard for this long is gone.
const DESK_GONE: Duration = Duration::from_secs(5);
const MAX_DESKS: usize = 1_000;

pub struct DeskRequests {
    nats: Nats,
    engine: Arc<Engine>,
    outbox: Arc<Outbox>,
    journal: PathBuf,
    /// With when each was last heard.
    desks: BTreeMap<String, Instant>,
}

impl DeskRequests {
    pub fn new(nats: &Nats, server: &Server) -> Self {
        let desks = server
            .engine
            .desk()
            .health()
            .desks()
            .iter()
            .map(|desk| (desk.clone(), Instant::now()))
            .collect();
        Self {
            nats: nats.clone(),
            engine: Arc::clone(&server.engine),
            outbox: Arc::clone(&server.outbox),
            journal: server.journal.path.clone(),
            desks,
        }
    }

    pub async fn run(mut self) -> Result<()> {
        let (client, nats) = (self.nats.client.clone(), self.nats.clone());
        let mut commands = client.subscribe(nats.subject("order")).await?;
        let mut searches = client.subscribe(nats.subject("recall")).await?;
        let mut heartbeats = client.subscribe(nats.subject("desk.*")).await?;
        let mut polls = tokio::time::interval(HEARTBEAT);
        loop {
            tokio::select! {
                biased;
                Some(heartbeat) = heartbeats.next() => self.note_desk(str::from_utf8(&heartbeat.payload).ok().and_then(|it| Some(it.split_once(' ')?.1))),
                Some(request) = commands.next() => self.decide(request),
                Some(query) = searches.next() => drop(tokio::spawn(search(nats.clone(), self.journal.clone(), query))),
                _ = polls.tick() => {
                    if nats.is_connected() {
                        client.publish(nats.subject("leader"), "".into()).await?;
                    }
                    self.count_desks();
                }
            }
        }
    }

    fn is_stalled(&self) -> bool {
        self.outbox.is_stalled.load(Ordering::Relaxed)
    }

    fn note_desk(&mut self, desk: Option<&str>) {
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

    /// An answer is given only once the stream holds all that it rests on. Until then the desk asks
    /// again, so two desks can never both be told that they have a call.
    fn decide(&mut self, request: Message) {
        let Some(reply) = request.reply.filter(|_| !self.is_stalled()) else { return };
        // A command of a later version gets an empty reply, so that it does not block its desk.
        let decision =
            serde_json::from_slice::<(Actor, Command)>(&request.payload).map(|(by, command)| {
                self.note_desk(by.desk());
                self.engine.submit(&by, command)
            });
        let decision =
            decision.and_then(|decision| serde_json::to_vec(&decision)).unwrap_or_default();
        let ((tell, told), client) = (oneshot::channel(), self.nats.client.clone());
        self.outbox.when_stored(tell);
        tokio::spawn(async move {
            if told.await == Ok(true) {
                client.publish(reply, decision.into()).await.ok();
            }
        });
    }
}

async fn search(nats: Nats, journal: PathBuf, request: Message) -> Result<()> {
    let query = serde_json::from_slice(&request.payload)?;
    let found = tokio::task::spawn_blocking(move || Store::open(&journal)?.search(&query)).await?;
    let mut found = found.map_err(|why| why.to_string());
    loop {
        let bytes = serde_json::to_vec(&found)?;
        match (&mut found, &request.reply) {
            (Ok(calls), _) if bytes.len() > MAX_BYTES => calls.truncate(calls.len() / 2),
            (_, Some(reply)) => {
                return Ok(nats.client.publish(reply.clone(), bytes.into()).await?);
            }
            (_, None) => return Ok(()),
        }
    }
}
