//! A desk in a hall. Cut off, it works on by itself, and hands in what it did when it is back.

use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use futures_util::StreamExt;
use tokio::sync::watch;

use super::command_sender::{self, Orders};
use super::outbox::{Item, Items};
use super::reader::{Heard, Reader};
use super::{Bus, Hall};
use crate::desk::{Actor, Condition, Desk, FeedState, Query, Record, Refusal};
use crate::engine::Engine;

const PULSE: Duration = Duration::from_secs(1);
const GLANCE: Duration = Duration::from_millis(250);
/// The leader appends every second, and a standby takes over in less than this.
const SILENCE: Duration = Duration::from_secs(4);

pub enum News {
    Record(Box<Record>),
    Desk(Box<Desk>),
    State(FeedState),
    Refused(Refusal),
}

#[derive(Clone)]
pub struct Member(watch::Receiver<Option<Bus>>);

struct Seat {
    engine: Arc<Engine>,
    me: Actor,
    orders: Orders,
    /// What the engine decides while it is cut off.
    items: Items,
    tell: Arc<dyn Fn(News) + Send + Sync>,
    told: Option<Condition>,
    /// When another desk was last heard under this one's name.
    namesake: Option<Instant>,
}

impl Member {
    pub fn start(
        hall: Hall,
        engine: Arc<Engine>,
        items: Items,
        me: Actor,
        tell: impl Fn(News) + Send + Sync + 'static,
    ) -> Self {
        let (connected, bus) = watch::channel(None);
        let tell = Arc::new(tell);
        let refused = Arc::clone(&tell);
        let orders =
            command_sender::start(bus.clone(), move |refusal| refused(News::Refused(refusal)));
        let mut seat = Seat { engine, me, orders, items, tell, told: None, namesake: None };
        seat.cut_off("connecting".into());
        tokio::spawn(async move {
            loop {
                let known = connected.borrow().clone();
                let bus = match known {
                    Some(bus) => Ok(bus),
                    None => hall.connect().await,
                };
                let Err(why) = async {
                    seat.attend(bus.inspect(|bus| drop(connected.send_replace(Some(bus.clone()))))?)
                        .await
                }
                .await;
                seat.cut_off(why.to_string());
                tokio::time::sleep(GLANCE).await;
            }
        });
        Self(bus)
    }

    /// Asks the leader's journal.
    pub async fn recall(&self, query: &Query) -> Result<Vec<Vec<Record>>> {
        let bus = self.0.borrow().clone().context("this desk is cut off")?;
        let reply = bus
            .client
            .request(bus.subject("recall"), serde_json::to_vec(query)?.into())
            .await
            .context("no `pejl serve` answers")?;
        serde_json::from_slice::<Result<_, String>>(&reply.payload)?.map_err(anyhow::Error::msg)
    }
}

impl Seat {
    async fn attend(&mut self, bus: Bus) -> Result<std::convert::Infallible> {
        let name = self.me.desk().unwrap_or_default().to_owned();
        // A subject cannot hold every name.
        let in_hex: String = name.bytes().map(|byte| format!("{byte:02x}")).collect();
        let (subject, pulse) =
            (bus.subject(format!("desk.{in_hex}")), format!("{:x} {name}", bus.instance));
        let mut namesakes = bus.client.subscribe(subject.clone()).await?;
        bus.client.publish(subject.clone(), pulse.clone().into()).await?;
        let mut reader = Reader::join(&bus).await?;
        self.show(&reader);
        self.engine.follow(None);
        let (mut glances, mut heard, mut pulsed) =
            (tokio::time::interval(GLANCE), Instant::now(), Instant::now());
        glances.set_missed_tick_behavior(tokio::time::MissedTickBehavior::Delay);
        loop {
            tokio::select! {
                Some(message) = reader.live.next() => {
                    let before = reader.last;
                    let news = reader.hear(message).await?;
                    if reader.last > before {
                        heard = Instant::now();
                        self.attach(news, &reader);
                    }
                }
                Some(other) = namesakes.next() => self.namesake = (other.payload != pulse).then(Instant::now).or(self.namesake),
                Some(item) = self.items.recv() => self.hand_in(item),
                _ = glances.tick() => {
                    if !bus.is_connected() {
                        self.cut_off("NATS cannot be reached".into());
                    } else if heard.elapsed() > SILENCE {
                        self.cut_off("the hall is silent; check that a `pejl serve` runs".into());
                        reader.catch_up().await?;
                    }
                    if bus.is_connected() && pulsed.elapsed() >= PULSE {
                        pulsed = Instant::now();
                        bus.client.publish(subject.clone(), pulse.clone().into()).await?;
                    }
                }
            }
        }
    }

    fn attach(&mut self, heard: Heard, reader: &Reader) {
        let is_back = !self.engine.is_following();
        if is_back || heard.is_redrawn {
            self.show(reader);
        } else {
            heard.records.iter().for_each(|record| self.engine.desk().apply(record));
            heard.records.into_iter().for_each(|record| (self.tell)(News::Record(record.into())));
        }
        self.report(match self.namesake.filter(|heard| heard.elapsed() < SILENCE) {
            Some(_) => Condition::Fault(
                "another desk has this one's name, so both can take a call; change name in [desk]"
                    .into(),
            ),
            None => Condition::Ok,
        });
    }

    /// Replaces the desk's own picture with the hall's, once what only the desk knew is handed in.
    fn show(&mut self, reader: &Reader) {
        if !reader.is_fresh {
            self.engine.follow(Some(self.orders.clone()));
            while let Ok(item) = self.items.try_recv() {
                self.hand_in(item);
            }
            *self.engine.desk() = reader.desk.clone().passive();
            (self.tell)(News::Desk(reader.desk.clone().into()));
        }
    }

    fn hand_in(&self, item: Item) {
        if let Item::Records(records) = item {
            command_sender::hand_in(&self.orders, &records, &self.engine.desk(), &self.me);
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
