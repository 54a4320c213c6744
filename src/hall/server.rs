//! What a `pejl serve` in a hall holds, whether it leads or stands by.

use std::sync::Arc;

use anyhow::Result;
use jiff::Timestamp;

use super::outbox::{Items, Outbox};
use crate::desk::{Record, Site};
use crate::engine::Engine;
use crate::journal::{Fault, Journal, Store};

pub struct Server {
    pub site: Site,
    pub engine: Arc<Engine>,
    /// Called when this server has begun to lead.
    pub on_takeover: Box<dyn Fn() + Send + Sync>,
    pub journal: Arc<Journal>,
    pub outbox: Arc<Outbox>,
    pub items: Items,
}

impl Server {
    /// The open calls that the journal has, with which a stream that is new or was lost is begun.
    pub(super) async fn open_in_journal(&self) -> Vec<Record> {
        self.read_journal(|store| store.restore(Timestamp::now()))
            .await
            .map(|restored| restored.records)
            .unwrap_or_default()
    }

    pub(super) async fn read_journal<T: Send + 'static>(
        &self,
        read: fn(&Store) -> Result<T, Fault>,
    ) -> Result<T> {
        let path = self.journal.path.clone();
        Ok(tokio::task::spawn_blocking(move || read(&Store::open(&path)?)).await??)
    }
}
