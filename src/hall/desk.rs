//! A desk in a hall. Cut off, it works on by itself, and sends what it did when it is back.

use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use futures_util::StreamExt;
use tokio::sync::watch;

use super::command_sender::{self, CommandSender};
use super::outbox::{Item, Items};
use super::reader::{Reader, Update};
use super::{Hall, Nats};
use crate::desk::{Actor, Condition, Desk, FeedState, Query, Record, Refusal};
use crate::engine::Engine;

const HEARTBEAT: Duration = Duration::from_secs(1);
const POLL: Duration = Duration::from_millis(250);
/// The leader appends every second, and a standby takes over in less than this.
const SILENCE: Duration = Duration::from_secs(4);

pub enum News {
    Record(Box<Record>),
    Desk(Box<Desk>),
    State(FeedState),
    Refused(Refusal),
}

#[derive(Clone)]
pub struct HallDesk(watch::Receiver<Option<Nats>>);

struct Follower {
    engine: Arc<Engine>,
    me: Actor,
    commands: CommandSender,
    /// What the engine decides while it is cut off.
    items: Items,
    tell: Arc<dyn Fn(News) + Send + Sync>,
    told: Option<Condition>,
    /// When another desk was last heard under this one's name.
    same_name_heard: Option<Instant>,
}

impl HallDesk {
    pub fn start(
        hall: Hall,
        engine: Arc<Engine>,
        items: Items,
        me: Actor,
        tell: impl Fn(News) + Send + Sync + 'static,
    ) -> Self {
        let (connected, nats) = watch::channel(None);
        let tell = Arc::new(tell);
        let refused = Arc::clone(&tell);
        let commands =
            command_sender::start(nats.clone(), move |refusal| refused(News::Refused(refusal)));
        let mut follower =
            Follower { engine, me, commands, items, tell, told: None, same_name_heard: None };
        follower.cut_off("connecting".into());
        tokio::spawn(async move {
            loop {
                let known = connected.borrow().clone();
                let nats = match known {
                    Some(nats) => Ok(nats),
                    None => hall.connect().await,
                };
                let Err(why) = async {
                    follower
                        .follow(
                            nats.inspect(|nats| drop(connected.send_replace(Some(nats.clone()))))?,
                        )
                        .await
                }
                .await;
                follower.cut_off(why.to_string());
                tokio::time::sleep(POLL).await;
            }
        });
        Self(nats)
    }

    /// Asks the leader's journal.
    pub async fn search(&self, query: &Query) -> Result<Vec<Vec<Record>>> {
        let nats = self.0.borrow().clone().context("this desk is cut off")?;
        let reply = nats
            .client
            .request(nats.subject("recall"), serde_json::to_vec(query)?.into())
            .await
            .context("no `pejl serve` answers")?;
        serde_json::from_slice::<Result<_, String>>(&reply.payload)?.map_err(anyhow::Error::msg)
    }
}

impl Follower {
    async fn follow(&mut self, nats: Nats) -> Result<std::convert::Infallible> {
        let name = self.me.desk().unwrap_or_default().to_owned();
        // A subject cannot hold every name.
        let in_hex: String = name.bytes().map(|byte| format!("{byte:02x}")).collect();
        let (subject, heartbeat) =
            (nats.subject(format!("desk.{in_hex}")), format!("{:x} {name}", nats.instance));
        let mut heartbeats = nats.client.subscribe(subject.clone()).await?;
        nats.client.publish(subject.clone(), heartbeat.clone().into()).await?;
        let mut reader = Reader::join(&nats).await?;
        self.adopt_stream(&reader);
        self.engine.follow(None);
        let (mut polls, mut heard, mut last_heartbeat) =
            (tokio::time::interval(POLL), Instant::now(), Instant::now());
        polls.set_missed_tick_behavior(tokio::time::MissedTickBehavior::Delay);
        loop {
            tokio::select! {
                Some(message) = reader.live.next() => {
                    let before = reader.last;
                    let news = reader.receive(message).await?;
                    if reader.last > before {
                        heard = Instant::now();
                        self.apply_update(news, &reader);
                    }
                }
                Some(other) = heartbeats.next() => self.same_name_heard = (other.payload != heartbeat).then(Instant::now).or(self.same_name_heard),
                Some(item) = self.items.recv() => self.resend(item),
                _ = polls.tick() => {
                    if !nats.is_connected() {
                        self.cut_off("NATS cannot be reached".into());
                    } else if heard.elapsed() > SILENCE {
                        self.cut_off("the hall is silent; check that a `pejl serve` runs".into());
                        reader.catch_up().await?;
                    }
                    if nats.is_connected() && last_heartbeat.elapsed() >= HEARTBEAT {
                        last_heartbeat = Instant::now();
                        nats.client.publish(subject.clone(), heartbeat.clone().into()).await?;
                    }
                }
            }
        }
    }

    fn apply_update(&mut self, heard: Update, reader: &Reader) {
        let is_back = !self.engine.is_following();
        if is_back || heard.is_reloaded {
            self.adopt_stream(reader);
        } else {
            heard.records.iter().for_each(|record| self.engine.desk().apply(record));
            heard.records.into_iter().for_each(|record| (self.tell)(News::Record(record.into())));
        }
        self.report(match self.same_name_heard.filter(|heard| heard.elapsed() < SILENCE) {
            Some(_) => Condition::Fault(
                "another desk has this one's name, so both can take a call; change name in [desk]"
                    .into(),
            ),
            None => Condition::Ok,
        });
    }

    /// Replaces the desk's own picture with the hall's, once what only the desk knew has been sent.
    fn adopt_stream(&mut self, reader: &Reader) {
        if !reader.is_fresh {
            self.engine.follow(Some(self.commands.clone()));
            while let Ok(item) = self.items.try_recv() {
                self.resend(item);
            }
            *self.engine.desk() = reader.desk.clone().passive();
            (self.tell)(News::Desk(reader.desk.clone().into()));
        }
    }

    fn resend(&self, item: Item) {
        if let Item::Records(records) = item {
            command_sender::resend(&self.commands, &records, &self.engine.desk(), &self.me);
        }
    }

    fn cut_off(&mut self, why: String) {
        self.engine.follow(None);
        self.report(Condition::CutOff(format!(
            "{why}. New calls do not reach this desk; its notes are delivered later"
        )));
    }

    fn report(&mut self, condition: Condition) {
        if self.told.replace(condition.clone()).as_ref() != Some(&condition) {
            tracing::info!("the hall: {condition:?}");
            (self.tell)(News::State(FeedState { condition, ..FeedState::default() }));
        }
    }
}
