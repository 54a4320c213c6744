//! One connection to one NATS node.

use std::error::Error;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use anyhow::{Result, anyhow};
use async_nats::connection::State;
use async_nats::jetstream::stream::Stream;
use async_nats::{Client, ConnectOptions, jetstream};
use rustls::ClientConfig;

use crate::text::Secret;

const TIMEOUT: Duration = Duration::from_secs(2);
/// Headers count towards a node's `max_payload`, and this is more than ours and its own take.
const HEADER_BYTES: usize = 256;

#[derive(Debug, Clone)]
pub struct Hall {
    /// Begins every subject, so that several halls can share servers.
    pub name: String,
    pub servers: Vec<String>,
    pub credentials: Credentials,
    /// With one, no connection is made without TLS.
    pub tls: Option<Arc<ClientConfig>>,
    /// Words for a TLS fault within an error.
    pub explain_tls: fn(&(dyn Error + 'static)) -> Option<String>,
    pub replicas: usize,
    pub retention: Duration,
    /// False where a second server has been retired, and should not be missed.
    pub has_standby: bool,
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
    /// This connection has seen that the stream has taken an entry.
    pub(super) has_seen_entry: Arc<AtomicBool>,
}

impl Hall {
    /// Tries each node once, beginning with the one whose `turn` it is.
    pub async fn connect(&self, turn: usize) -> Result<Nats> {
        let mut servers = self.servers.clone();
        servers.rotate_left(turn % self.servers.len().max(1));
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
            .retain_servers_order()
            // A broken connection gets one round, or what it has queued would be sent much too late.
            .max_reconnects(servers.len())
            .reconnect_delay_callback(|_| Duration::ZERO);
        let client = options.connect(servers).await.map_err(|why| {
            let why = (self.explain_tls)(&why).unwrap_or_else(|| why.to_string());
            anyhow!("NATS cannot be reached: {why}")
        })?;
        let mut context = jetstream::new(client.clone());
        context.set_timeout(TIMEOUT);
        let stream = context.get_stream_no_info(self.name.to_uppercase()).await?;
        Ok(Nats {
            hall: Arc::new(self.clone()),
            client,
            context,
            stream,
            has_seen_entry: Arc::default(),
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

    /// The largest message that this node takes.
    pub(super) fn max_bytes(&self) -> usize {
        self.client.server_info().max_payload.saturating_sub(HEADER_BYTES)
    }
}
