//! The one server that decides, and so the one that appends.

use std::collections::VecDeque;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use anyhow::Result;
use tokio::time::timeout;

use super::command_sender::{self, CommandSender};
use super::desk_requests::DeskRequests;
use super::entry::Entry;
use super::outbox::Item;
use super::reader::Reader;
use super::{Nats, Server};
use crate::desk::{Actor, Desk, Record};

const HEARTBEAT: Duration = Duration::from_secs(1);
const RETRY: Duration = Duration::from_millis(100);
/// A snapshot is appended after this long, or this many entries.
const SNAPSHOT_AFTER: (Duration, u64) = (Duration::from_secs(30), 1_000);
const RECORDS_AN_ENTRY: usize = 4;

impl Server {
    /// Ends when another server has taken over. What was not appended is then sent to it.
    pub(super) async fn lead(
        &mut self,
        nats: &Nats,
        reader: Reader,
        commands: &CommandSender,
    ) -> Result<()> {
        let Reader { mut desk, last, is_fresh, live, .. } = reader;
        drop(live);
        desk.adopt(self.site.clone(), desk.health().clone());
        let inherited = if is_fresh { self.open_in_journal().await } else { Vec::new() };
        let mut deciding = desk.clone();
        inherited.iter().for_each(|record| deciding.apply(record));
        *self.engine.desk() = deciding;
        self.engine.follow(None);
        self.engine.resume();
        (self.on_takeover)();
        tracing::info!("leading the hall");

        let (mut waiting, requests) = (inherited.into(), DeskRequests::new(nats, self));
        let ended = tokio::select! {
            () = self.publish(nats, desk, last, &mut waiting) => Ok(()),
            failed = requests.run() => failed,
        };
        self.engine.follow(Some(commands.clone()));
        self.outbox.is_stalled.store(false, Ordering::Relaxed);
        while let Ok(item) = self.items.try_recv() {
            if let Item::Records(records) = item {
                waiting.extend(records);
            }
        }
        command_sender::resend(
            commands,
            waiting.make_contiguous(),
            &self.engine.desk(),
            &Actor::Pejl,
        );
        tracing::warn!("another server has taken over");
        ended
    }

    /// `appended` is the desk that the stream describes, which the engine's own desk runs ahead of.
    async fn publish(
        &mut self,
        nats: &Nats,
        mut appended: Desk,
        mut last: u64,
        waiting: &mut VecDeque<Record>,
    ) {
        let mut last_snapshot = (Instant::now(), last);
        loop {
            let entry = if last_snapshot.0.elapsed() > SNAPSHOT_AFTER.0
                || last - last_snapshot.1 > SNAPSHOT_AFTER.1
            {
                last_snapshot = (Instant::now(), last);
                Entry::snapshot(&appended, &self.site)
            } else if let Some(first) = waiting.front() {
                let of_one_call =
                    waiting.iter().take_while(|record| record.event.call() == first.event.call());
                Entry::of(of_one_call.take(RECORDS_AN_ENTRY).cloned().collect())
            } else {
                match timeout(HEARTBEAT, self.items.recv()).await {
                    Ok(Some(Item::Records(records))) => {
                        waiting.extend(records);
                        continue;
                    }
                    Ok(Some(Item::Tell(tell))) => {
                        tell.send(true).ok();
                        continue;
                    }
                    _ => Entry::of(Vec::new()),
                }
            };
            if !self.append_with_retries(nats, &entry, last).await {
                return;
            }
            last += 1;
            waiting.drain(..entry.records.len()).for_each(|record| appended.apply(&record));
        }
    }

    /// While NATS is away the engine works on, and its records wait.
    async fn append_with_retries(&self, nats: &Nats, entry: &Entry, last: u64) -> bool {
        loop {
            let outcome = if nats.is_connected() {
                nats.append(entry, last).await
            } else {
                Err(anyhow::anyhow!("NATS cannot be reached"))
            };
            let was_stalled = self.outbox.is_stalled.swap(outcome.is_err(), Ordering::Relaxed);
            match outcome {
                Ok(is_ours) => {
                    if was_stalled {
                        self.engine.desk().clear_fault(super::NAME);
                    }
                    return is_ours;
                }
                Err(why) if !was_stalled => {
                    tracing::warn!("the hall: {why}");
                    self.engine.desk().note_fault(super::NAME, &why.to_string());
                }
                // A stream that was lost is made again, and the entry then fails for good.
                Err(_) if nats.is_connected() => drop(nats.set_up().await),
                Err(_) => {}
            }
            tokio::time::sleep(RETRY).await;
        }
    }
}
