//! What is counted from the records: calls, requests, results and times.

use std::collections::BTreeMap;

use jiff::Timestamp;
use prometheus::{HistogramOpts, HistogramVec, IntCounterVec, Opts, Registry, Result};

use crate::desk::{Act, Answer, CallId, Event, Origin, Record, Site};
use crate::position::Cause;

const SECONDS: [f64; 10] = [0.25, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 30.0, 60.0, 120.0];
/// Of calls, and of requests. A hall may never tell of one's end.
const FOLLOWED: usize = 20_000;
/// The label for a call that no network is named for.
const NO_NETWORK: &str = "none";
const POSITION: &str = "position";

pub struct Counts {
    calls: IntCounterVec,
    requests: IntCounterVec,
    results: IntCounterVec,
    pushes: IntCounterVec,
    answer_time: HistogramVec,
    first_fix_time: HistogramVec,
    open: BTreeMap<CallId, Open>,
    /// With the network, and when it was asked.
    out: BTreeMap<(CallId, usize), (String, Timestamp)>,
}

struct Open {
    network: String,
    /// When a feed told of it. There is none for a call that was entered, or only reported.
    rang: Option<Timestamp>,
    has_fix: bool,
}

impl Counts {
    pub fn new() -> Result<Self> {
        let counter =
            |name, help, labels: &[&str]| IntCounterVec::new(Opts::new(name, help), labels);
        let times = |name, help| {
            HistogramVec::new(HistogramOpts::new(name, help).buckets(SECONDS.into()), &["network"])
        };
        Ok(Self {
            calls: counter(
                "pejl_calls_total",
                "Calls, by where they came from.",
                &["network", "origin"],
            )?,
            requests: counter("pejl_requests_total", "Requests for a position.", &["network"])?,
            results: counter(
                "pejl_results_total",
                "What came of those requests.",
                &["network", "result"],
            )?,
            pushes: counter(
                "pejl_pushed_positions_total",
                "Positions that came unasked.",
                &["source"],
            )?,
            answer_time: times(
                "pejl_request_duration_seconds",
                "Time from a request to its result.",
            )?,
            first_fix_time: times(
                "pejl_time_to_first_fix_seconds",
                "Time from a feed's call to its first fix, from any source.",
            )?,
            open: BTreeMap::new(),
            out: BTreeMap::new(),
        })
    }

    /// Each network's series begin at zero, or Prometheus would miss their first rise.
    pub fn register(&self, site: &Site, registry: &Registry) -> Result<()> {
        for name in site.networks.iter().map(|it| it.name.as_str()).chain([NO_NETWORK]) {
            self.calls.get_metric_with_label_values(&[name, "feed"])?;
        }
        for name in site.networks.iter().map(|it| it.name.as_str()) {
            self.requests.get_metric_with_label_values(&[name])?;
            self.results.get_metric_with_label_values(&[name, POSITION])?;
            self.answer_time.get_metric_with_label_values(&[name])?;
            self.first_fix_time.get_metric_with_label_values(&[name])?;
        }
        for counter in [&self.calls, &self.requests, &self.results, &self.pushes] {
            registry.register(Box::new(counter.clone()))?;
        }
        registry.register(Box::new(self.answer_time.clone()))?;
        registry.register(Box::new(self.first_fix_time.clone()))
    }

    pub fn add(&mut self, Record { at, event, .. }: &Record) {
        match event {
            Event::Arrived { call, network, origin, .. } if !self.open.contains_key(call) => {
                let network = network.as_deref().unwrap_or(NO_NETWORK).to_owned();
                self.calls.with_label_values(&[network.as_str(), origin_label(origin)]).inc();
                let rang = (*origin == Origin::Feed).then_some(*at);
                follow(&mut self.open, *call, Open { network, rang, has_fix: false });
            }
            Event::Amended { call, origin: Origin::Feed, network, .. } => {
                self.claim(*call, network.as_deref(), *at)
            }
            Event::Asked { call, attempt, question, .. } => {
                self.requests.with_label_values(&[&question.network]).inc();
                self.open
                    .entry(*call)
                    .and_modify(|open| open.network.clone_from(&question.network));
                follow(&mut self.out, (*call, *attempt), (question.network.clone(), *at));
            }
            Event::Answered { call, attempt, answer } => {
                if let Some((network, asked)) = self.out.remove(&(*call, *attempt)) {
                    self.results.with_label_values(&[&network, &result_label(answer)]).inc();
                    self.answer_time.with_label_values(&[network]).observe(seconds(asked, *at));
                }
                self.note_fix(*call, answer, *at);
            }
            Event::Pushed { call, answer, .. } => {
                if let Ok(fix) = &answer.outcome {
                    self.pushes
                        .with_label_values(&[format!("{:?}", fix.source).to_lowercase()])
                        .inc();
                }
                self.note_fix(*call, answer, *at);
            }
            Event::Acted { call, act: Act::Close } => _ = self.open.remove(call),
            _ => {}
        }
    }

    /// The call itself may come after a report of it, and then has its fix from the start.
    fn claim(&mut self, call: CallId, network: Option<&str>, at: Timestamp) {
        let Some(open) = self.open.get_mut(&call).filter(|open| open.rang.is_none()) else {
            return;
        };
        (open.rang, open.network) = (Some(at), network.unwrap_or(NO_NETWORK).into());
        self.calls.with_label_values(&[open.network.as_str(), "feed"]).inc();
        if open.has_fix {
            self.first_fix_time.with_label_values(&[&open.network]).observe(0.0);
        }
    }

    fn note_fix(&mut self, call: CallId, answer: &Answer, at: Timestamp) {
        let Some(open) = self.open.get_mut(&call).filter(|_| answer.outcome.is_ok()) else {
            return;
        };
        if let (false, Some(rang)) = (std::mem::replace(&mut open.has_fix, true), open.rang) {
            self.first_fix_time.with_label_values(&[&open.network]).observe(seconds(rang, at));
        }
    }
}

fn follow<K: Ord, V>(followed: &mut BTreeMap<K, V>, key: K, value: V) {
    followed.insert(key, value);
    if followed.len() > FOLLOWED {
        followed.pop_first();
    }
}

fn seconds(from: Timestamp, to: Timestamp) -> f64 {
    to.duration_since(from).as_secs_f64().max(0.0)
}

fn origin_label(origin: &Origin) -> &'static str {
    match origin {
        Origin::Feed => "feed",
        Origin::Recording => "recording",
        Origin::Hand { .. } => "hand",
        Origin::Report(_) => "report",
    }
}

/// A server cannot make more than a bounded number of these.
fn result_label(answer: &Answer) -> String {
    let Err(failure) = &answer.outcome else { return POSITION.into() };
    let label = match failure.cause {
        Cause::Result(code @ ..=699) => return format!("mlp_{code}"),
        Cause::Http(status) => return format!("http_{status}"),
        Cause::Result(_) => "mlp_other",
        Cause::Timeout { .. } => "timeout",
        Cause::Unreachable => "unreachable",
        Cause::Broken => "broken",
        Cause::Tls(_) => "tls",
        Cause::Unreadable(_) => "unreadable",
        Cause::NoPlace(_) | Cause::Empty | Cause::AddressOnly => "no_position",
        Cause::WrongCaller | Cause::NumberReplaced => "wrong_number",
        Cause::Interrupted | Cause::NoHall => "interrupted",
    };
    label.into()
}
