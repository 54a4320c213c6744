//! The records that an engine in a hall makes, on their way to the stream.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use tokio::sync::{mpsc, oneshot};

use crate::desk::Record;
use crate::engine::RecordSink;

pub struct Outbox {
    queue: mpsc::UnboundedSender<Item>,
    /// The stream is not taking what it is given.
    pub(super) is_stalled: AtomicBool,
}

pub enum Item {
    Records(Vec<Record>),
    Tell(oneshot::Sender<bool>),
}

pub type Items = mpsc::UnboundedReceiver<Item>;

impl Outbox {
    pub fn new() -> (Arc<Self>, Items) {
        let (queue, items) = mpsc::unbounded_channel();
        (Arc::new(Self { queue, is_stalled: AtomicBool::new(false) }), items)
    }
}

impl RecordSink for Outbox {
    fn append(&self, records: &[Record]) {
        self.queue.send(Item::Records(records.into())).ok();
    }

    fn when_stored(&self, tell: oneshot::Sender<bool>) {
        if !self.is_stalled.load(Ordering::Relaxed) {
            self.queue.send(Item::Tell(tell)).ok();
        }
    }
}
