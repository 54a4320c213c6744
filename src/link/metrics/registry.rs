//! All of one process's metrics, and their text.

use std::sync::Mutex;

use prometheus::{Registry, Result, TextEncoder};

use super::counts::Counts;
use super::gauges::Gauges;
use super::states;
use crate::desk::Record;
use crate::link::Feeds;
use crate::sync::locked;

type Source = Box<dyn Fn(&mut Gauges) + Send>;

pub struct Metrics {
    feeds: Feeds,
    counts: Mutex<Counts>,
    sources: Mutex<Vec<Source>>,
}

impl Metrics {
    pub fn new(feeds: Feeds) -> Result<Self> {
        Ok(Self { feeds, counts: Mutex::new(Counts::new()?), sources: Mutex::default() })
    }

    pub fn count(&self, record: &Record) {
        locked(&self.counts).add(record);
    }

    /// For what no link knows. It is asked at each scrape.
    pub fn add_source(&self, source: impl Fn(&mut Gauges) + Send + 'static) {
        locked(&self.sources).push(Box::new(source));
    }

    pub fn scrape(&self) -> Result<String> {
        let (registry, mut gauges) = (Registry::new(), Gauges::default());
        let desk = self.feeds.engine.desk();
        states::of_desk(&desk, &mut gauges);
        locked(&self.counts).register(desk.site(), &registry)?;
        drop(desk);
        states::of_feeds(&self.feeds, &mut gauges);
        locked(&self.sources).iter().for_each(|source| source(&mut gauges));
        gauges.register(&registry)?;
        TextEncoder::new().encode_to_string(&registry.gather())
    }
}
