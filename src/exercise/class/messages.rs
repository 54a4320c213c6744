//! What a trainer and a trainee say to each other: one JSON object a line, over TCP.

use std::time::Duration;

use anyhow::{Result, ensure};
use jiff::Timestamp;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use tokio::io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader};
use tokio::net::tcp::{OwnedReadHalf, OwnedWriteHalf};
use tokio::time::timeout;

use crate::console::{Caption, Told, Topic};
use crate::desk::{CallId, Command, Record, Refusal, Site};
use crate::exercise::debrief::Run;

pub const VERSION: u32 = 2;
/// Each side says something at least this often.
pub const HEARTBEAT: Duration = Duration::from_millis(500);
const SILENCE: Duration = Duration::from_secs(5);

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum FromTrainee {
    /// `token` is the same each time that one console connects.
    Hello {
        version: u32,
        code: String,
        name: String,
        token: String,
    },
    Command(Box<Command>),
    Ask(CallId, Topic),
    #[serde(rename = "beat")]
    Heartbeat,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum FromTrainer {
    Denied(String),
    /// Every record and answer from the start follows.
    Welcome {
        name: String,
        site: Site,
    },
    Record(Record),
    Told(Told),
    Refused(Refusal),
    #[serde(rename = "beat")]
    Heartbeat {
        time: Timestamp,
        speed: u32,
        caption: Caption,
    },
    Debrief(Run),
}

pub async fn send(to: &mut OwnedWriteHalf, message: &impl Serialize) -> Result<()> {
    let mut line = serde_json::to_vec(message)?;
    line.push(b'\n');
    Ok(timeout(SILENCE, to.write_all(&line)).await??)
}

pub async fn receive<T: DeserializeOwned>(
    from: &mut BufReader<OwnedReadHalf>,
    most_bytes: u64,
) -> Result<T> {
    let mut line = Vec::new();
    timeout(SILENCE, from.take(most_bytes).read_until(b'\n', &mut line)).await??;
    ensure!(line.ends_with(b"\n"), "the connection was closed");
    Ok(serde_json::from_slice(&line)?)
}
