//! The networks' location servers: logins, requests, and what they push.

use std::collections::HashMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use axum::Router;
use axum::body::Bytes;
use axum::extract::State;
use axum::http::header::CONTENT_TYPE;
use axum::http::{StatusCode, Uri};
use axum::response::{IntoResponse, Response};
use axum::routing::post;
use tokio::task::AbortHandle;

use super::measure::CONGESTION;
use super::phones::{Phone, Phones};
use crate::call::Service;
use crate::exercise::Simulation;
use crate::exercise::scenario::{Caller, Trouble};
use crate::position::{Labels, Occasion, RequestKind, Watch};
use crate::protocol::mlp::server::{self, Found, Question, Refusal, Task, Writer};
use crate::protocol::mlp::{Login, PushAddress};
use crate::sync::locked;
use crate::text::Secret;

const SLOW_SECONDS: f64 = 7.0;
const MAX_WATCHES: usize = 2_000;
/// For a watch that names no stop time.
const LONGEST_WATCH_SECONDS: f64 = 3_600.0;
const NOT_SUPPORTED: Refusal = (108, "SERVICE NOT SUPPORTED");

pub struct Networks {
    simulation: Arc<Simulation>,
    login: Login,
    session: Secret,
    pusher: Pusher,
    phones: Phones,
    watches: Mutex<HashMap<String, AbortHandle>>,
    tickets: AtomicU64,
}

/// Posts as a server does: once, and with no retry.
#[derive(Clone)]
pub struct Pusher(pub reqwest::Client);

impl Pusher {
    pub fn trusting(tls: rustls::ClientConfig) -> reqwest::Result<Self> {
        let client = reqwest::Client::builder()
            .tls_backend_preconfigured(tls)
            .no_proxy()
            .redirect(reqwest::redirect::Policy::none());
        client
            .timeout(Duration::from_secs(10))
            .pool_idle_timeout(Duration::from_secs(5))
            .build()
            .map(Self)
    }

    pub async fn post(&self, to: &PushAddress, body: String) -> reqwest::Result<reqwest::Response> {
        self.request(to, body).send().await
    }

    pub fn request(&self, to: &PushAddress, body: String) -> reqwest::RequestBuilder {
        self.0.post(&to.url).basic_auth("exercise", Some(to.password.reveal())).body(body)
    }
}

impl Networks {
    pub fn new(
        simulation: Arc<Simulation>,
        login: Login,
        session: Secret,
        pusher: Pusher,
    ) -> Arc<Self> {
        Arc::new(Self {
            phones: Phones::new(Arc::clone(&simulation)),
            simulation,
            login,
            session,
            pusher,
            watches: Mutex::default(),
            tickets: AtomicU64::new(25_000),
        })
    }

    pub fn routes(self: &Arc<Self>) -> Router {
        Router::new().fallback(post(answer)).with_state(Arc::clone(self))
    }

    /// An NI-LR report, where the caller's network sends them.
    pub async fn report(&self, index: usize, caller: Caller, occasion: Occasion, to: &PushAddress) {
        let (network, imei) = (caller.network, caller.imei.clone());
        if self.simulation.scenario().networks[network].reports
            && self.trouble(network) != Some(Trouble::Down)
        {
            // 3GPP TS 23.271 has a phone with no SIM go by 911 and the end of its IMEI.
            let stand_in =
                caller.number.is_none().then(|| format!("911{}", &imei[imei.len() - 7..]));
            let found = self.phones.measure(&Phone { index, caller }, RequestKind::Quick).await;
            let labels = Labels {
                imei: Some(imei),
                esrk: Some(format!("46107{:05}", index + 1)),
                ..Labels::default()
            };
            let found = Found { labels, msid: stand_in.unwrap_or(found.msid), ..found };
            self.push(network, false, occasion, "", &found, to).await;
        }
    }

    fn trouble(&self, network: usize) -> Option<Trouble> {
        self.simulation.scenario().trouble(network, self.simulation.elapsed())
    }

    fn writer(&self, network: usize, is_standard: bool) -> Writer<'_> {
        let scenario = self.simulation.scenario();
        let operator = &scenario.networks[network];
        let session = operator.network.offers(Service::Session).then(|| self.session.reveal());
        Writer { dialect: operator.dialect, is_standard, session, now: self.simulation.now() }
    }

    /// By the number that the path starts with, or else by the GT.
    fn addressed(&self, uri: &Uri, gt: Option<&str>) -> usize {
        let networks = &self.simulation.scenario().networks;
        let by_path = uri
            .path()
            .split('/')
            .nth(1)
            .and_then(|it| it.parse::<usize>().ok()?.checked_sub(1))
            .filter(|index| *index < networks.len());
        let by_gt = || {
            networks.iter().position(|it| {
                gt.is_some_and(|gt| gt.starts_with(it.network.gt_prefixes[0].digits()))
            })
        };
        by_path.or_else(by_gt).unwrap_or(0)
    }

    fn admits(&self, question: &Question) -> bool {
        let has_login = question.id == self.login.id
            && self.login.password.matches(question.password.as_bytes());
        has_login || question.session.as_ref().is_some_and(|id| self.session.matches(id.as_bytes()))
    }

    async fn serve(self: Arc<Self>, network: usize, question: Question) -> String {
        let (service, is_standard) = match question.task {
            Task::Locate { is_standard, .. } => {
                (if is_standard { "slia" } else { "eme_lia" }, is_standard)
            }
            Task::Watch { .. } => ("tlra", false),
            Task::Stop(_) => ("tlrsa", false),
        };
        let receipt = |outcome: Result<&str, Refusal>| {
            self.writer(network, is_standard).receipt(service, outcome)
        };
        if !self.admits(&question) {
            return Writer { session: None, ..self.writer(network, is_standard) }
                .receipt(service, Err((3, "UNAUTHORIZED APPLICATION")));
        }
        match self.trouble(network) {
            Some(Trouble::Slow) => self.simulation.delay(SLOW_SECONDS).await,
            Some(_) => return receipt(Err(CONGESTION)),
            None => {}
        }
        let (ticket, this) =
            (self.tickets.fetch_add(1, Ordering::Relaxed).to_string(), Arc::clone(&self));
        let answer = receipt(Ok(&ticket));
        match (question.task.clone(), self.phones.find(network, &question), question.push) {
            (Task::Stop(ticket), ..) => receipt(
                locked(&self.watches)
                    .remove(&ticket)
                    .map(|task| task.abort())
                    .map(|()| ticket.as_str())
                    .ok_or((110, "INVALID PROTOCOL ELEMENT VALUE")),
            ),
            (Task::Locate { request_kind, .. }, phone, push) => {
                let found = async move {
                    let (msid, labels) = (question.msid, Labels::default());
                    match phone {
                        Ok(phone) => {
                            Found { msid, ..this.phones.measure(&phone, request_kind).await }
                        }
                        Err(refusal) => Found { msid, labels, outcome: Err(refusal) },
                    }
                };
                let Some(to) = push else {
                    let found = found.await;
                    return self.writer(network, is_standard).answer(&found);
                };
                let this = Arc::clone(&self);
                tokio::spawn(async move {
                    this.push(network, is_standard, Occasion::Deferred, &ticket, &found.await, &to)
                        .await
                });
                answer
            }
            (Task::Watch { .. }, Err(refusal), _) => receipt(Err(refusal)),
            (Task::Watch { watch, until }, Ok(phone), Some(to)) if self.has_room() => {
                let until = until
                    .map_or(self.simulation.elapsed() + LONGEST_WATCH_SECONDS, |time| {
                        time.duration_since(self.simulation.began).as_secs_f64()
                    });
                let task = tokio::spawn(this.watch(phone, watch, until, ticket.clone(), to));
                locked(&self.watches).insert(ticket, task.abort_handle());
                answer
            }
            (Task::Watch { .. }, ..) => receipt(Err(NOT_SUPPORTED)),
        }
    }

    fn has_room(&self) -> bool {
        let mut watches = locked(&self.watches);
        if watches.len() >= MAX_WATCHES {
            watches.retain(|_, task| !task.is_finished());
        }
        watches.len() < MAX_WATCHES
    }

    async fn watch(
        self: Arc<Self>,
        phone: Phone,
        watch: Watch,
        until: f64,
        ticket: String,
        to: PushAddress,
    ) {
        loop {
            let (next, occasion) = match watch {
                Watch::Movement { seconds } => {
                    (self.simulation.elapsed() + f64::from(seconds), Occasion::Interval)
                }
                Watch::Return => (phone.caller.at + phone.caller.absent_for, Occasion::Return),
            };
            if next > until {
                return;
            }
            self.simulation.wait_until(next).await;
            if self.trouble(phone.caller.network).is_none_or(|trouble| trouble == Trouble::Slow) {
                let found = self.phones.measure(&phone, RequestKind::Current).await;
                self.push(phone.caller.network, false, occasion, &ticket, &found, &to).await;
            }
            if watch == Watch::Return {
                return;
            }
        }
    }

    async fn push(
        &self,
        network: usize,
        is_standard: bool,
        occasion: Occasion,
        ticket: &str,
        found: &Found,
        to: &PushAddress,
    ) {
        let message = Writer { session: None, ..self.writer(network, is_standard) }
            .report(occasion, ticket, found);
        self.pusher.post(to, message).await.ok();
    }
}

async fn answer(State(networks): State<Arc<Networks>>, uri: Uri, body: Bytes) -> Response {
    let question = server::read_request(&body);
    let network = networks.addressed(&uri, question.as_ref().ok().and_then(|it| it.gt.as_deref()));
    let xml = match question {
        _ if networks.trouble(network) == Some(Trouble::Down) => {
            return (StatusCode::SERVICE_UNAVAILABLE, "down (exercise)").into_response();
        }
        Ok(question) => networks.serve(network, question).await,
        Err(refusal) => {
            Writer { session: None, ..networks.writer(network, false) }.receipt("gem", Err(refusal))
        }
    };
    ([(CONTENT_TYPE, "text/xml")], xml).into_response()
}
