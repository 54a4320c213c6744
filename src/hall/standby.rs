//! A `pejl serve` in a hall. It follows the stream, and leads when nobody else does.

use std::time::{Duration, Instant};

use anyhow::Result;
use futures_util::StreamExt;
use jiff::{SignedDuration, Timestamp};
use tokio::sync::watch;

use super::Server;
use super::command_sender::{self, CommandSender};
use super::entry::Entry;
use super::outbox::Item;
use super::reader::{Reader, Update};
use super::{Hall, Nats};

const POLL: Duration = Duration::from_millis(100);
/// A leader is dead when it has neither appended nor sent a heartbeat for this long.
const DEAD: Duration = Duration::from_millis(2_500);
/// One that sends heartbeats is waiting for NATS to elect a node, and is given this long.
const STUCK: Duration = Duration::from_secs(30);
/// The journal is filled in from this long before its last record, since clocks differ.
const OVERLAP: SignedDuration = SignedDuration::from_mins(1);

impl Server {
    /// The engine follows from now on, until this server leads.
    pub fn start(mut self, hall: Hall) {
        let (connected, nats) = watch::channel(None);
        let commands = command_sender::start(nats, |refusal| {
            tracing::warn!("the leader refused a command: {refusal}")
        });
        self.engine.follow(Some(commands.clone()));
        tokio::spawn(async move {
            let mut last_error = String::new();
            loop {
                let known = connected.borrow().clone();
                let nats = match known {
                    Some(nats) => Ok(nats),
                    None => hall.connect().await,
                };
                let served = async {
                    self.serve(
                        &nats.inspect(|nats| drop(connected.send_replace(Some(nats.clone()))))?,
                        &commands,
                    )
                    .await
                };
                if let Err(why) = served.await
                    && std::mem::replace(&mut last_error, why.to_string()) != last_error
                {
                    tracing::warn!("the hall: {last_error}");
                    self.engine.desk().note_fault(super::NAME, &last_error);
                }
                tokio::time::sleep(POLL).await;
            }
        });
    }

    /// One term as a standby, and then one as the leader.
    async fn serve(&mut self, nats: &Nats, commands: &CommandSender) -> Result<()> {
        nats.set_up().await?;
        let mut reader = Reader::join(nats).await?;
        self.fill_journal(nats, reader.last).await?;
        *self.engine.desk() = reader.desk.clone();
        tracing::info!("standing by");
        self.stand_by(nats, &mut reader).await?;
        self.lead(nats, reader, commands).await
    }

    /// Ends when this server has appended a snapshot, and so leads.
    async fn stand_by(&mut self, nats: &Nats, reader: &mut Reader) -> Result<()> {
        let mut heartbeats = nats.client.subscribe(nats.subject("leader")).await?;
        let (mut appended, mut last_heartbeat) = (Instant::now(), Instant::now());
        let mut polls = tokio::time::interval(POLL);
        loop {
            let before = reader.last;
            tokio::select! {
                biased;
                Some(message) = reader.live.next() => { let heard = reader.receive(message).await?; self.apply(heard, reader) }
                Some(_) = heartbeats.next() => last_heartbeat = Instant::now(),
                // What is posted here is kept once the leader has it.
                Some(Item::Tell(tell)) = self.items.recv() => tell.send(true).unwrap_or_default(),
                _ = polls.tick() => {
                    if !nats.is_connected() {
                        self.engine.desk().note_fault(super::NAME, "NATS cannot be reached");
                        (appended, last_heartbeat) = (Instant::now(), Instant::now());
                    }
                    let is_vacant = reader.is_fresh || appended.elapsed() > if last_heartbeat.elapsed() > DEAD { DEAD } else { STUCK };
                    if is_vacant && let Some(heard) = reader.catch_up().await? {
                        self.apply(heard, reader);
                        if reader.last == before && nats.append(&Entry::snapshot(&reader.desk, &self.site), before).await? {
                            reader.last += 1;
                            return Ok(());
                        }
                    }
                }
            }
            if reader.last > before {
                appended = Instant::now();
                self.engine.desk().clear_fault(super::NAME);
            }
        }
    }

    fn apply(&self, heard: Update, reader: &Reader) {
        self.journal.append(&heard.records);
        if heard.is_reloaded {
            *self.engine.desk() = reader.desk.clone();
        } else {
            heard.records.iter().for_each(|record| self.engine.desk().apply(record));
        }
    }

    /// Writes what the hall did while this server was away.
    async fn fill_journal(&self, nats: &Nats, last: u64) -> Result<()> {
        let latest = self.read_journal(|store| store.latest(Timestamp::MAX)).await.ok().flatten();
        let since =
            latest.and_then(|latest| latest.checked_sub(OVERLAP).ok()).unwrap_or(Timestamp::MIN);
        let (calls, mut from, mut beyond) =
            (nats.call_subject("*"), nats.extent().await?.0, last + 1);
        while from < beyond {
            let middle = from.midpoint(beyond);
            match nats.first(&calls, middle).await? {
                Some(message) if message.time.unix_timestamp() < since.as_second() => {
                    from = message.sequence + 1
                }
                _ => beyond = middle,
            }
        }
        while let Some(message) = nats.first(&calls, from).await?.filter(|it| it.sequence <= last) {
            self.journal.append(&Entry::read(&message.payload).records);
            from = message.sequence + 1;
        }
        Ok(())
    }
}
