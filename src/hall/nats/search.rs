//! A desk's searches in the journal of the server that leads, and which calls it then shows.

use std::path::PathBuf;

use anyhow::{Context, Result};
use async_nats::Message;

use super::Nats;
use crate::desk::{CallId, Query, Record};
use crate::hall::running_member::RunningMember;
use crate::journal::{Access, Change, Store};

pub const SEARCHES: &str = "recall";
pub const SHOWN: &str = "shown";

pub async fn ask(nats: &Nats, query: &Query) -> Result<Vec<Vec<Record>>> {
    let request = nats.client.request(nats.subject(SEARCHES), serde_json::to_vec(query)?.into());
    let reply = request.await.context("no `pejl serve` answers")?;
    serde_json::from_slice::<Result<_, String>>(&reply.payload)?.map_err(anyhow::Error::msg)
}

pub fn answer(nats: &Nats, member: &RunningMember, request: Message) {
    if let Some(journal) = member.journal.as_ref().filter(|_| member.is_leading()) {
        tokio::spawn(search(nats.clone(), journal.path.clone(), request));
    }
}

/// Every server logs it, so that either journal can answer for the hall.
pub async fn tell_shown(nats: &Nats, call: CallId, access: &Access) -> Result<()> {
    let message = serde_json::to_vec(&(call, access))?;
    Ok(nats.client.publish(nats.subject(SHOWN), message.into()).await?)
}

pub fn log_shown(member: &RunningMember, message: &Message) {
    if let (Some(journal), Ok((call, access))) =
        (&member.journal, serde_json::from_slice(&message.payload))
    {
        journal.write(vec![Change::Shown(call, access)]);
    }
}

/// With as many of the latest calls as fit in one message.
async fn search(nats: Nats, journal: PathBuf, request: Message) -> Result<()> {
    let Some(reply) = request.reply else { return Ok(()) };
    let query = serde_json::from_slice(&request.payload)?;
    let found = tokio::task::spawn_blocking(move || Store::open(&journal)?.search(&query)).await?;
    let mut found = found.map_err(|why| why.to_string());
    loop {
        let bytes = serde_json::to_vec(&found)?;
        match &mut found {
            Ok(calls) if bytes.len() > nats.max_bytes() && !calls.is_empty() => {
                calls.truncate(calls.len() / 2)
            }
            _ => return Ok(nats.client.publish(reply, bytes.into()).await?),
        }
    }
}
