//! The connection to NATS, and the hall's stream there.

use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result, anyhow, bail};
use async_nats::connection::State;
use async_nats::jetstream::context::PublishErrorKind;
use async_nats::jetstream::message::{PublishMessage, StreamMessage};
use async_nats::jetstream::stream::{
    self, RawMessageError, RawMessageErrorKind, Republish, Stream,
};
use async_nats::{Client, ConnectOptions, jetstream};
use rustls::ClientConfig;

use super::entry::Entry;
use crate::desk::{CallId, Record};
use crate::text::Secret;

const TIMEOUT: Duration = Duration::from_secs(2);
const MAX_STREAM_BYTES: i64 = 1 << 30;

#[derive(Debug, Clone)]
pub struct Hall {
    /// Begins every subject, so that several halls can share servers.
    pub name: String,
    pub servers: Vec<String>,
    pub credentials: Credentials,
    /// With one, no connection is made without TLS.
    pub tls: Option<Arc<ClientConfig>>,
    pub replicas: usize,
    pub retention: Duration,
}

#[derive(Debug, Clone)]
pub enum Credentials {
    None,
    Token(Secret),
    User(String, Secret),
}

#[derive(Clone)]
pub struct Nats {
    pub(super) hall: Arc<Hall>,
    pub(super) client: Client,
    pub(super) context: jetstream::Context,
    pub(super) stream: Stream<()>,
    /// Tells this process from any other.
    pub(super) instance: u64,
}

impl Hall {
    /// One try. Once it is connected, it reconnects by itself for ever.
    pub async fn connect(&self) -> Result<Nats> {
        let mut options = match &self.credentials {
            Credentials::None => ConnectOptions::new(),
            Credentials::Token(token) => ConnectOptions::with_token(token.reveal().into()),
            Credentials::User(user, password) => {
                ConnectOptions::with_user_and_password(user.clone(), password.reveal().into())
            }
        };
        if let Some(tls) = &self.tls {
            options = options.tls_client_config(ClientConfig::clone(tls)).require_tls(true);
        }
        let options = options
            .name("Pejl")
            .ignore_discovered_servers()
            .connection_timeout(TIMEOUT)
            .request_timeout(Some(TIMEOUT))
            .ping_interval(Duration::from_secs(1))
            .reconnect_delay_callback(|tries| Duration::from_millis(50 * tries.min(10) as u64));
        let client = options
            .connect(&self.servers)
            .await
            .map_err(|why| anyhow!("NATS cannot be reached: {why}"))?;
        let mut context = jetstream::new(client.clone());
        context.set_timeout(TIMEOUT);
        let stream = context.get_stream_no_info(self.name.to_uppercase()).await?;
        Ok(Nats {
            hall: Arc::new(self.clone()),
            client,
            context,
            stream,
            instance: fastrand::u64(..),
        })
    }
}

impl Nats {
    pub(super) fn subject(&self, rest: impl std::fmt::Display) -> String {
        format!("{}.{rest}", self.hall.name)
    }

    pub(super) fn call_subject(&self, call: impl std::fmt::Display) -> String {
        self.subject(format_args!("log.call.{call}"))
    }

    pub(super) fn is_connected(&self) -> bool {
        self.client.connection_state() == State::Connected
    }

    /// Makes the stream, or brings its retention up to date.
    ///
    /// It republishes what it stores. Desks subscribe to that and fetch what they miss, so there
    /// are no consumers to lose with a node.
    pub(super) async fn set_up(&self) -> Result<()> {
        let config = stream::Config {
            name: self.hall.name.to_uppercase(),
            subjects: vec![self.subject("log.>")],
            republish: Some(Republish {
                source: self.subject("log.>"),
                destination: self.subject("live.>"),
                headers_only: false,
            }),
            num_replicas: self.hall.replicas,
            max_age: self.hall.retention,
            max_bytes: MAX_STREAM_BYTES,
            ..Default::default()
        };
        let stream = self.context.get_or_create_stream(config).await;
        let found = stream
            .map_err(|why| anyhow!("the stream cannot be set up ({why}); nats-server needs -js"))?
            .cached_info()
            .config
            .clone();
        if found.max_age != self.hall.retention {
            self.context
                .update_stream(stream::Config { max_age: self.hall.retention, ..found })
                .await?;
        }
        Ok(())
    }

    /// False if the stream no longer ends at `last`. After an error it may or may not be there,
    /// and the same entry can be tried again.
    pub(super) async fn append(&self, entry: &Entry, last: u64) -> Result<bool> {
        let subject = match entry.records.first().and_then(|record| record.event.call()) {
            Some(call) => self.call_subject(call),
            None => self.subject(if entry.snapshot.is_some() { "log.roll" } else { "log.beat" }),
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

    /// The sequence numbers of the first and the last entry.
    pub async fn extent(&self) -> Result<(u64, u64)> {
        let info = self
            .stream
            .get_info()
            .await
            .context("the hall's stream does not answer; check that a `pejl serve` runs")?;
        Ok((info.state.first_sequence, info.state.last_sequence))
    }

    /// The first entry on a subject from a sequence number on.
    pub(super) async fn first(&self, subject: &str, from: u64) -> Result<Option<StreamMessage>> {
        found(self.stream.get_first_raw_message_by_subject(subject, from.max(1)).await)
    }

    pub(super) async fn last(&self, subject: &str) -> Result<Option<StreamMessage>> {
        found(self.stream.raw_message_builder().last_by_subject(subject).send().await)
    }

    /// One call's records, in the entries before a sequence number.
    pub(super) async fn history(&self, call: CallId, before: u64) -> Result<Vec<Record>> {
        let (subject, mut records, mut from) = (self.call_subject(call), Vec::new(), 1);
        while let Some(message) =
            self.first(&subject, from).await?.filter(|it| it.sequence < before)
        {
            records.extend(Entry::read(&message.payload).records);
            from = message.sequence + 1;
        }
        Ok(records)
    }
}

fn found(result: Result<StreamMessage, RawMessageError>) -> Result<Option<StreamMessage>> {
    match result {
        Err(why) if why.kind() == RawMessageErrorKind::NoMessageFound => Ok(None),
        result => Ok(Some(
            result.context("the hall's stream does not answer; check that a `pejl serve` runs")?,
        )),
    }
}
