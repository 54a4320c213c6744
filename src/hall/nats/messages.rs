//! What members send to the server that leads, beside the stream.

use std::collections::HashMap;
use std::convert::Infallible;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result};
use futures_util::StreamExt;
use tokio::time::timeout;

use super::parts::{self, Joiner};
use super::{Nats, first_release, search};
use crate::hall::entry::Term;
use crate::hall::member::{Input, Message};
use crate::hall::running_member::RunningMember;

const CLOSED: &str = "NATS cannot be reached";
/// A desk is heard every second.
const NAME_FREE_AFTER: Duration = Duration::from_secs(4);
/// Senders whose messages are being put together.
const MAX_SENDERS: usize = 100;

/// `instance` tells this process from any other.
pub async fn send(nats: &Nats, instance: u64, message: &Message) -> Result<()> {
    let (subject, bytes) = match message {
        Message::Desk(name) => (desk_subject(nats, name), format!("{instance:x} {name}").into()),
        _ => (nats.subject(format_args!("member.{instance:x}")), serde_json::to_vec(message)?),
    };
    for part in parts::split(bytes, Term::default(), nats.max_bytes()) {
        nats.client.publish(subject.clone(), part.into()).await?;
    }
    Ok(())
}

/// A subject cannot hold every name.
fn desk_subject(nats: &Nats, name: &str) -> String {
    let in_hex: String = name.bytes().map(|byte| format!("{byte:02x}")).collect();
    nats.subject(format_args!("desk.{in_hex}"))
}

pub async fn listen_as_server(nats: &Nats, member: &Arc<RunningMember>) -> Result<Infallible> {
    let subscribe = async |subject| nats.client.subscribe(nats.subject(subject)).await;
    let (mut messages, mut desks) = (subscribe("member.*").await?, subscribe("desk.*").await?);
    let mut commands = subscribe(first_release::COMMANDS).await?;
    let mut searches = subscribe(search::SEARCHES).await?;
    let mut shown = subscribe(search::SHOWN).await?;
    let mut joiners: HashMap<String, Joiner> = HashMap::new();
    loop {
        tokio::select! {
            biased;
            heartbeat = desks.next() => {
                let payload = heartbeat.context(CLOSED)?.payload;
                if let Some((_, name)) = str::from_utf8(&payload).ok().and_then(|it| it.split_once(' ')) {
                    member.handle(Input::Message(Message::Desk(name.into())));
                }
            }
            Some(part) = messages.next() => {
                let mut joiner = joiners.remove(part.subject.as_str()).unwrap_or_default();
                if let Some(Ok(message)) = joiner.add(&part.payload).map(|it| serde_json::from_slice(&it)) {
                    member.handle(Input::Message(message));
                }
                if joiner.is_waiting() && joiners.len() < MAX_SENDERS {
                    joiners.insert(part.subject.to_string(), joiner);
                }
            }
            Some(command) = commands.next() => first_release::answer(nats, member, command),
            Some(query) = searches.next() => search::answer(nats, member, query),
            Some(message) = shown.next() => search::log_shown(member, &message),
        }
    }
}

/// Listens for another desk of the same name.
pub async fn listen_as_desk(
    nats: &Nats,
    member: &RunningMember,
    instance: u64,
    name: &str,
) -> Result<Infallible> {
    let (heartbeats, own) =
        (nats.client.subscribe(desk_subject(nats, name)), format!("{instance:x} "));
    let mut others =
        heartbeats.await?.filter(|it| std::future::ready(!it.payload.starts_with(own.as_bytes())));
    loop {
        let heard = timeout(NAME_FREE_AFTER, others.next()).await.ok();
        member.set_name_taken(heard.map(|other| other.context(CLOSED)).transpose()?.is_some());
    }
}
