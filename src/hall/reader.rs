//! Applies the hall's stream to a desk, each entry once and in order.

use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};
use async_nats::header::NATS_SEQUENCE;
use async_nats::{Message, Subscriber};
use futures_util::{StreamExt, TryStreamExt, stream};

use super::Nats;
use super::entry::Entry;
use crate::desk::{Act, Desk, Event, Record};

/// Further behind than this, joining anew is quicker.
const MAX_BEHIND: u64 = 5_000;
const FETCHED_AT_ONCE: usize = 16;

pub struct Reader {
    nats: Nats,
    pub live: Subscriber,
    /// The sequence number of the last entry that is in `desk`.
    pub last: u64,
    pub desk: Desk,
    /// The stream has never had a leader.
    pub is_fresh: bool,
}

/// What entries have brought.
#[derive(Default)]
pub struct Update {
    pub records: Vec<Record>,
    /// The desk has changed by more than these records.
    pub is_reloaded: bool,
}

impl Reader {
    /// Reads the latest snapshot, the calls that it names, and what has come since.
    pub async fn join(nats: &Nats) -> Result<Self> {
        let live = nats.client.subscribe(nats.subject("live.>")).await?;
        let mut reader = Self {
            nats: nats.clone(),
            live,
            last: 0,
            desk: Desk::new(Arc::default()),
            is_fresh: true,
        };
        let Some(message) = nats.last(&nats.subject("log.roll")).await? else {
            reader.last = nats.extent().await?.1;
            return Ok(reader);
        };
        let snapshot = Entry::read(&message.payload).snapshot.context(TOO_NEW)?;
        let histories = stream::iter(snapshot.open)
            .map(|call| nats.history(call, message.sequence))
            .buffered(FETCHED_AT_ONCE);
        histories.try_concat().await?.iter().for_each(|record| reader.desk.apply(record));
        reader.desk.adopt(snapshot.site, snapshot.health);
        (reader.last, reader.is_fresh) = (message.sequence, false);
        reader.fetch_up_to(nats.extent().await?.1, &mut Update::default()).await?;
        Ok(reader)
    }

    /// Takes a message from `live`. After an error, join again.
    pub async fn receive(&mut self, message: Message) -> Result<Update> {
        let sequence = message
            .headers
            .as_ref()
            .and_then(|headers| headers.get(NATS_SEQUENCE)?.as_str().parse().ok());
        let mut heard = Update::default();
        if let Some(sequence) = sequence.filter(|sequence: &u64| *sequence > self.last) {
            ensure!(sequence - self.last <= MAX_BEHIND, "this desk has fallen far behind");
            self.fetch_up_to(sequence - 1, &mut heard).await?;
            self.apply(sequence, &message.payload, &mut heard).await?;
        }
        Ok(heard)
    }

    /// Asks the stream how far it has come. `None` while it does not answer.
    pub async fn catch_up(&mut self) -> Result<Option<Update>> {
        let Ok((_, last)) = self.nats.extent().await else { return Ok(None) };
        ensure!(
            (self.last..=self.last + MAX_BEHIND).contains(&last),
            "the stream is not where it was"
        );
        let mut heard = Update::default();
        self.fetch_up_to(last, &mut heard).await?;
        Ok(Some(heard))
    }

    async fn fetch_up_to(&mut self, last: u64, heard: &mut Update) -> Result<()> {
        while self.last < last {
            match self
                .nats
                .first(&self.nats.subject("log.>"), self.last + 1)
                .await?
                .filter(|it| it.sequence <= last)
            {
                Some(message) => self.apply(message.sequence, &message.payload, heard).await?,
                // They have been purged.
                None => self.last = last,
            }
        }
        Ok(())
    }

    async fn apply(&mut self, sequence: u64, bytes: &[u8], heard: &mut Update) -> Result<()> {
        let entry = Entry::read(bytes);
        if entry.is_too_new() {
            bail!(TOO_NEW);
        }
        for record in entry.records {
            // It was closed before this reader joined.
            if let Event::Acted { call, act: Act::Reopen } = record.event
                && self.desk.call(call).is_none()
            {
                self.nats
                    .history(call, sequence)
                    .await?
                    .iter()
                    .for_each(|earlier| self.desk.apply(earlier));
                heard.is_reloaded = true;
            }
            self.desk.apply(&record);
            heard.records.push(record);
        }
        if let Some(snapshot) =
            entry.snapshot.filter(|snapshot| self.is_fresh || snapshot.site != *self.desk.site())
        {
            self.desk.adopt(snapshot.site, snapshot.health);
            (self.is_fresh, heard.is_reloaded) = (false, true);
        }
        self.last = sequence;
        Ok(())
    }
}

const TOO_NEW: &str = "the hall is led by a newer Pejl; upgrade this one";
