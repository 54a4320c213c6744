//! Reads the stream's entries, each once and in order.

use anyhow::{Context, Result, ensure};
use async_nats::Subscriber;
use async_nats::header::NATS_SEQUENCE;
use futures_util::StreamExt;

use super::Nats;
use super::parts::{Joiner, Part};
use super::stream::EVERY_ENTRY;
use crate::desk::{Act, Event};
use crate::hall::entry::Entry;
use crate::hall::member::Stored;

/// Further behind than this, reading afresh is quicker.
pub const MAX_BEHIND: u64 = 5_000;

pub struct Reader {
    nats: Nats,
    live: Subscriber,
    /// The sequence number of the last message that has been read.
    last: u64,
    joiner: Joiner,
}

impl Reader {
    /// It holds what is appended from now on.
    pub async fn subscribe(nats: &Nats) -> Result<Self> {
        let live = nats.client.subscribe(nats.subject("live.>")).await?;
        Ok(Self { nats: nats.clone(), live, last: 0, joiner: Joiner::default() })
    }

    pub async fn read(&mut self, first: u64, last: u64) -> Result<Vec<Stored>> {
        self.last = first.saturating_sub(1);
        self.fetch_up_to(last).await
    }

    /// Waits for an entry, and gives it after any that were missed.
    pub async fn next(&mut self) -> Result<Vec<Stored>> {
        let message = self.live.next().await.context("NATS cannot be reached")?;
        let headers = message.headers.as_ref();
        let sequence = headers.and_then(|it| it.get(NATS_SEQUENCE)?.as_str().parse().ok());
        let Some(sequence) = sequence.filter(|sequence: &u64| *sequence > self.last) else {
            return Ok(Vec::new());
        };
        ensure!(sequence - self.last <= MAX_BEHIND, "this desk has fallen far behind");
        let mut entries = self.fetch_up_to(sequence - 1).await?;
        entries.push(self.take(sequence, &message.payload).await?);
        Ok(entries)
    }

    async fn fetch_up_to(&mut self, last: u64) -> Result<Vec<Stored>> {
        let (subject, mut entries) = (self.nats.subject(EVERY_ENTRY), Vec::new());
        while self.last < last {
            match self.nats.first(&subject, self.last + 1).await?.filter(|it| it.sequence <= last) {
                Some(message) => entries.push(self.take(message.sequence, &message.payload).await?),
                // They have been purged.
                None => self.last = last,
            }
        }
        Ok(entries)
    }

    /// A part that completes nothing is an empty entry, since it takes a place in the stream.
    async fn take(&mut self, sequence: u64, message: &[u8]) -> Result<Stored> {
        let entry = match self.joiner.add(message) {
            Some(bytes) => Entry::read(&bytes),
            None => {
                Entry::empty().in_term(Part::read(message).map(|it| it.term).unwrap_or_default())
            }
        };
        ensure!(!entry.is_too_new(), "the hall is led by a newer Pejl; upgrade this one");
        let reopened = entry.records.iter().find_map(|record| match record.event {
            Event::Acted { call, act: Act::Reopen } => Some(call),
            _ => None,
        });
        let earlier = match reopened {
            Some(call) => self.nats.history(call, sequence).await?,
            None => Vec::new(),
        };
        self.last = sequence;
        Ok(Stored { sequence, entry, earlier })
    }
}
