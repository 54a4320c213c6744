//! Runs a desk on the real clock: wakes it when it asks, and sends its requests.

use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;

use jiff::Timestamp;
use tokio::runtime::Handle;
use tokio::sync::Notify;

use super::Client;
use crate::desk::{CallId, Command, Desk, Event, Question, Record, Refusal, Site};
use crate::sync::locked;

/// The wall clock can be set while a timer runs, so no timer is trusted for longer than this.
const LONGEST_SLEEP: Duration = Duration::from_secs(1);

/// Is told every record, in order. It must not block.
type Watcher = Box<dyn Fn(&Record) + Send + Sync>;

pub struct Engine {
    desk: Mutex<Desk>,
    clients: Vec<Arc<Client>>,
    watcher: Watcher,
    replanned: Notify,
    pub(super) runtime: Handle,
}

impl Engine {
    /// Must be called within a Tokio runtime, and runs for as long as that does.
    pub fn start(
        site: Arc<Site>,
        clients: Vec<Client>,
        watcher: impl Fn(&Record) + Send + Sync + 'static,
    ) -> Arc<Self> {
        let engine = Arc::new(Self {
            desk: Mutex::new(Desk::new(site)),
            clients: clients.into_iter().map(Arc::new).collect(),
            watcher: Box::new(watcher),
            replanned: Notify::new(),
            runtime: Handle::current(),
        });
        tokio::spawn(Arc::clone(&engine).keep_time());
        engine
    }

    /// Never waits for a socket, so any thread may call it.
    pub fn submit(self: &Arc<Self>, command: Command) -> Result<Vec<Record>, Refusal> {
        let mut desk = self.desk();
        let records = desk.handle(command, Timestamp::now())?;
        // Still under the lock, so that the watcher sees the desk's own order.
        self.carry_out(&records);
        self.replanned.notify_one();
        Ok(records)
    }

    /// Submits a command that makes or joins a call, and says which.
    pub fn arrive(self: &Arc<Self>, command: Command) -> Result<CallId, Refusal> {
        self.submit(command)?
            .first()
            .and_then(|record| record.event.call())
            .ok_or(Refusal::NoSuchCall)
    }

    pub fn desk(&self) -> MutexGuard<'_, Desk> {
        locked(&self.desk)
    }

    /// Probes every network now, and then at this interval.
    pub fn watch_networks(self: &Arc<Self>, interval: Duration) {
        for client in &self.clients {
            let (engine, client) = (Arc::clone(self), Arc::clone(client));
            self.runtime.spawn(async move {
                while engine.submit(Command::Link(client.endpoint.probe().await)).is_ok() {
                    tokio::time::sleep(interval).await;
                }
            });
        }
    }

    async fn keep_time(self: Arc<Self>) {
        loop {
            let sleep = {
                let (mut desk, now) = (self.desk(), Timestamp::now());
                self.carry_out(&desk.tick(now));
                let until_due =
                    desk.next_due(now).map(|due| due.duration_since(now).unsigned_abs());
                until_due.map_or(LONGEST_SLEEP, |wait| wait.min(LONGEST_SLEEP))
            };
            tokio::select! {
                () = tokio::time::sleep(sleep) => {}
                () = self.replanned.notified() => {}
            }
        }
    }

    fn carry_out(self: &Arc<Self>, records: &[Record]) {
        for record in records {
            if let Event::Asked { call, attempt, question, .. } = &record.event {
                self.runtime.spawn(Arc::clone(self).ask(*call, *attempt, question.clone()));
            }
            (self.watcher)(record);
        }
    }

    async fn ask(self: Arc<Self>, call: CallId, attempt: usize, question: Question) {
        let client = self.clients.iter().find(|client| client.endpoint.name == question.network);
        let reply = match client {
            Some(client) => client.ask(&question).await,
            None => Default::default(),
        };
        if let Err(refusal) = self.submit(Command::Reply { call, attempt, reply }) {
            tracing::warn!(%call, attempt, "an answer came too late: {refusal}");
        }
    }
}
