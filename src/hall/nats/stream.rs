//! The hall's stream: setting it up, appending to it, and fetching single messages.

use std::sync::atomic::Ordering::Relaxed;

use anyhow::{Context, Result, anyhow};
use async_nats::jetstream::context::PublishErrorKind;
use async_nats::jetstream::message::{PublishMessage, StreamMessage};
use async_nats::jetstream::stream::{self, RawMessageError, RawMessageErrorKind, Republish};
use jiff::Timestamp;

use super::Nats;
use super::parts::{self, Joiner, Part};
use crate::desk::{CallId, Record};
use crate::hall::entry::{Entry, Position, Term};
use crate::hall::member::AppendError;

const MAX_STREAM_BYTES: i64 = 1 << 30;
const NO_ANSWER: &str = "the hall's stream does not answer; check that a `pejl serve` runs";

pub(super) const EVERY_ENTRY: &str = "log.>";
pub(super) const SNAPSHOTS: &str = "log.roll";
pub(super) const TOMBSTONES: &str = "log.gone";
const OTHER_ENTRIES: &str = "log.beat";

pub struct Extent {
    pub first: u64,
    pub last: u64,
    /// Every entry from before this time is gone.
    pub begins: Timestamp,
    pub replicas: usize,
}

impl Nats {
    /// Makes the stream, or brings its settings up to date. Gives those that it will not take.
    ///
    /// It republishes what it stores. Members subscribe to that and fetch what they miss, so there
    /// are no consumers to lose with a node.
    pub(super) async fn set_up(&self) -> Result<Option<String>> {
        let config = stream::Config {
            name: self.hall.name.to_uppercase(),
            subjects: vec![self.subject(EVERY_ENTRY)],
            republish: Some(Republish {
                source: self.subject(EVERY_ENTRY),
                destination: self.subject("live.>"),
                headers_only: false,
            }),
            num_replicas: self.hall.replicas,
            max_age: self.hall.retention,
            max_bytes: MAX_STREAM_BYTES,
            ..Default::default()
        };
        let stream = self.context.get_or_create_stream(config).await;
        let mut found = stream
            .map_err(|why| anyhow!("the stream cannot be set up ({why}); nats-server needs -js"))?
            .cached_info()
            .config
            .clone();
        if found.max_age != self.hall.retention {
            found.max_age = self.hall.retention;
            self.context.update_stream(&found).await?;
        }
        // Never lowered: a server that names a single node would take the others' copies away.
        let (has, wanted) = (found.num_replicas, self.hall.replicas);
        if has >= wanted {
            return Ok(None);
        }
        // A node without a cluster takes any number, and goes on with one.
        let refusal = match self.client.server_info().cluster {
            None => Some("it is no cluster".into()),
            Some(_) => {
                let raised = stream::Config { num_replicas: wanted, ..found };
                self.context.update_stream(raised).await.err().map(|why| why.to_string())
            }
        };
        let complaint = |why: String| {
            format!("replicas is {wanted} in [hall], but NATS keeps the stream at {has}: {why}")
        };
        Ok(refusal.map(complaint))
    }

    /// Gives the sequence number of its last part.
    pub(super) async fn append(&self, entry: &Entry, after: Position) -> Result<u64, AppendError> {
        let unconfirmed = |why: &dyn std::fmt::Display| {
            AppendError::Unconfirmed(format!("the stream takes nothing: {why}"))
        };
        // NATS compares only the sequence number, which a stream that was lost may reach again.
        if entry.term != after.term {
            let term = self.term_at(after.sequence).await.map_err(|why| unconfirmed(&why))?;
            if term.is_some_and(|term| term != after.term) {
                return Err(AppendError::Conflict);
            }
        }
        let parts = parts::split(entry.write(), entry.term, self.max_bytes());
        let end = after.sequence + parts.len() as u64;
        for (part, last) in parts.into_iter().zip(after.sequence..) {
            let subject = self.subject_of(entry, last + 1 == end);
            let message = PublishMessage::build().payload(part.into()).expected_last_sequence(last);
            match async { self.context.send_publish(subject, message).await?.await }.await {
                Ok(ack) if ack.sequence == last + 1 => {}
                Err(why) if why.kind() != PublishErrorKind::WrongLastSequence => {
                    return Err(unconfirmed(&why));
                }
                _ => return Err(AppendError::Conflict),
            }
        }
        Ok(end)
    }

    /// The latest message on the snapshots' subject always completes one.
    fn subject_of(&self, entry: &Entry, is_complete: bool) -> String {
        match entry.call() {
            Some(call) => self.call_subject(call),
            None if entry.snapshot.is_some() && is_complete => self.subject(SNAPSHOTS),
            None if !entry.tombstones.is_empty() => self.subject(TOMBSTONES),
            None => self.subject(OTHER_ENTRIES),
        }
    }

    pub async fn extent(&self) -> Result<Extent> {
        let info = self.stream.get_info().await.context(NO_ANSWER)?;
        let state = info.state;
        let begins = if state.messages > 0 { state.first_timestamp } else { state.last_timestamp };
        Ok(Extent {
            first: state.first_sequence,
            last: state.last_sequence,
            begins: Timestamp::from_nanosecond(begins.unix_timestamp_nanos()).unwrap_or_default(),
            replicas: info.config.num_replicas,
        })
    }

    pub(super) async fn at(&self, sequence: u64) -> Result<Option<StreamMessage>> {
        let message = self.first(&self.subject(EVERY_ENTRY), sequence).await?;
        Ok(message.filter(|message| message.sequence == sequence))
    }

    async fn term_at(&self, sequence: u64) -> Result<Option<Term>> {
        Ok(self.at(sequence).await?.as_ref().map(term_of))
    }

    /// The first message on a subject from a sequence number on.
    pub(super) async fn first(&self, subject: &str, from: u64) -> Result<Option<StreamMessage>> {
        self.fetch(self.stream.get_first_raw_message_by_subject(subject, from.max(1))).await
    }

    pub(super) async fn last(&self, subject: &str) -> Result<Option<StreamMessage>> {
        self.fetch(self.stream.raw_message_builder().last_by_subject(subject).send()).await
    }

    /// NATS 2.9.10 crashes on a fetch from a stream that it is still making, which looks empty.
    async fn fetch(
        &self,
        request: impl Future<Output = Result<StreamMessage, RawMessageError>>,
    ) -> Result<Option<StreamMessage>> {
        if !self.has_seen_entry.load(Relaxed) && self.extent().await?.last == 0 {
            return Ok(None);
        }
        self.has_seen_entry.store(true, Relaxed);
        match request.await {
            Err(why) if why.kind() == RawMessageErrorKind::NoMessageFound => Ok(None),
            result => Ok(Some(result.context(NO_ANSWER)?)),
        }
    }

    /// The entries on one subject, before a sequence number.
    pub(super) async fn entries(&self, subject: &str, before: u64) -> Result<Vec<Entry>> {
        let (mut entries, mut joiner, mut from) = (Vec::new(), Joiner::default(), 1);
        while let Some(message) = self.first(subject, from).await?.filter(|it| it.sequence < before)
        {
            entries.extend(joiner.add(&message.payload).map(|bytes| Entry::read(&bytes)));
            from = message.sequence + 1;
        }
        Ok(entries)
    }

    /// One call's records, in the entries before a sequence number.
    pub(super) async fn history(&self, call: CallId, before: u64) -> Result<Vec<Record>> {
        let entries = self.entries(&self.call_subject(call), before).await?;
        let records = entries.into_iter().flat_map(|entry| entry.records);
        Ok(records.filter(|record| record.event.call() == Some(call)).collect())
    }
}

pub(super) fn term_of(message: &StreamMessage) -> Term {
    Part::read(&message.payload).map_or_else(|| Entry::read(&message.payload).term, |it| it.term)
}

/// The sequence number at which this message's entry begins.
pub(super) fn start_of(message: &StreamMessage) -> u64 {
    message.sequence.saturating_sub(Part::read(&message.payload).map_or(0, |part| part.index))
}
