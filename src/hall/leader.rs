//! The one server that decides, and so the one that appends.

use std::collections::VecDeque;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use anyhow::{Result, bail};
use async_nats::jetstream::context::PublishErrorKind;
use async_nats::jetstream::message::PublishMessage;
use tokio::time::timeout;

use super::command_sender::{self, Orders};
use super::desk_requests::Porter;
use super::entry::Entry;
use super::outbox::Item;
use super::reader::Reader;
use super::{Bus, Server};
use crate::desk::{Actor, Desk, Record};

const BEAT: Duration = Duration::from_secs(1);
const RETRY: Duration = Duration::from_millis(100);
/// A roll is appended after this long, or this many entries.
const ROLL: (Duration, u64) = (Duration::from_secs(30), 1_000);
const RECORDS_AN_ENTRY: usize = 4;

impl Bus {
    /// False if the stream no longer ends at `last`. After an error it may or may not be there,
    /// and the same entry can be tried again.
    pub(super) async fn append(&self, entry: &Entry, last: u64) -> Result<bool> {
        let subject = match entry.records.first().and_then(|record| record.event.call()) {
            Some(call) => self.call_subject(call),
            None => self.subject(if entry.roll.is_some() { "log.roll" } else { "log.beat" }),
        };
        let message =
            PublishMessage::build().payload(entry.write().into()).expected_last_sequence(last);
        let message = message.message_id(format!("{:x} {last}", self.instance));
        match async { self.context.send_publish(subject, message).await?.await }.await {
            Ok(ack) => Ok(ack.sequence == last + 1),
            Err(why) if why.kind() == PublishErrorKind::WrongLastSequence => Ok(false),
            Err(why) => bail!("the stream takes nothing: {why}"),
        }
    }
}

impl Server {
    /// Ends when another server has taken over. What was not appended is then handed in to it.
    pub(super) async fn lead(&mut self, bus: &Bus, reader: Reader, orders: &Orders) -> Result<()> {
        let Reader { mut desk, last, is_fresh, live, .. } = reader;
        drop(live);
        desk.adopt(self.site.clone(), desk.health().clone(), false);
        let inherited = if is_fresh { self.open_in_journal().await } else { Vec::new() };
        let mut deciding = desk.clone();
        inherited.iter().for_each(|record| deciding.apply(record));
        *self.engine.desk() = deciding;
        self.engine.follow(None);
        self.engine.resume();
        (self.on_takeover)();
        tracing::info!("leading the hall");

        let (mut waiting, porter) = (inherited.into(), Porter::new(bus, self));
        let ended = tokio::select! {
            () = self.publish(bus, desk, last, &mut waiting) => Ok(()),
            failed = porter.run() => failed,
        };
        self.engine.follow(Some(orders.clone()));
        self.outlet.is_stalled.store(false, Ordering::Relaxed);
        while let Ok(item) = self.items.try_recv() {
            if let Item::Records(records) = item {
                waiting.extend(records);
            }
        }
        command_sender::hand_in(
            orders,
            waiting.make_contiguous(),
            &self.engine.desk(),
            &Actor::Pejl,
        );
        tracing::warn!("another server has taken over");
        ended
    }

    /// `appended` is the fold of the stream, which the engine's own desk runs ahead of.
    async fn publish(
        &mut self,
        bus: &Bus,
        mut appended: Desk,
        mut last: u64,
        waiting: &mut VecDeque<Record>,
    ) {
        let mut rolled = (Instant::now(), last);
        loop {
            let entry = if rolled.0.elapsed() > ROLL.0 || last - rolled.1 > ROLL.1 {
                rolled = (Instant::now(), last);
                Entry::roll(&appended, &self.site)
            } else if let Some(first) = waiting.front() {
                let of_one_call =
                    waiting.iter().take_while(|record| record.event.call() == first.event.call());
                Entry::of(of_one_call.take(RECORDS_AN_ENTRY).cloned().collect())
            } else {
                match timeout(BEAT, self.items.recv()).await {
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
            if !self.insist(bus, &entry, last).await {
                return;
            }
            last += 1;
            waiting.drain(..entry.records.len()).for_each(|record| appended.apply(&record));
        }
    }

    /// While NATS is away the engine works on, and its records wait.
    async fn insist(&self, bus: &Bus, entry: &Entry, last: u64) -> bool {
        loop {
            let outcome = if bus.is_connected() {
                bus.append(entry, last).await
            } else {
                Err(anyhow::anyhow!("NATS cannot be reached"))
            };
            let was_stalled = self.outlet.is_stalled.swap(outcome.is_err(), Ordering::Relaxed);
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
                Err(_) if bus.is_connected() => drop(bus.set_up().await),
                Err(_) => {}
            }
            tokio::time::sleep(RETRY).await;
        }
    }
}
