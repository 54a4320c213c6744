//! `/mlp` and `/aml`: positions that come by themselves.

use std::net::IpAddr;
use std::sync::Arc;

use axum::Extension;
use axum::body::Body;
use axum::extract::State;
use axum::http::header::CONTENT_TYPE;
use axum::http::{HeaderMap, StatusCode, Uri};
use axum::response::{IntoResponse, Response};

use super::access::{Holder, Right};
use super::read_body;
use super::refusal::{Refused, noted};
use super::state::{RouteState, if_stored};
use crate::desk::{Actor, Command, Exchange, Push, Refusal};
use crate::protocol::aml;
use crate::protocol::mlp::{self, Dialect, Hider, Kind};

pub async fn mlp(
    State(state): State<Arc<RouteState>>,
    Extension(peer): Extension<IpAddr>,
    headers: HeaderMap,
    body: Body,
) -> Result<Response, Refused> {
    noted(&state.mlp, "a report", state.take_mlp(peer, &headers, body).await)
}

/// A handset expects success whatever it sent, so the reason for a refusal comes under 200.
pub async fn aml(
    State(state): State<Arc<RouteState>>,
    Extension(peer): Extension<IpAddr>,
    uri: Uri,
    headers: HeaderMap,
    body: Body,
) -> Result<StatusCode, Refused> {
    state
        .admit(&headers, Right::Aml)
        .inspect_err(|Refused(_, why)| state.aml.refused("a position", why))?;
    let taken = state.take_aml(peer, &uri, &headers, body).await;
    noted(&state.aml, "a position", taken).map_err(|Refused(_, why)| Refused(StatusCode::OK, why))
}

impl RouteState {
    async fn take_mlp(
        &self,
        peer: IpAddr,
        headers: &HeaderMap,
        body: Body,
    ) -> Result<Response, Refused> {
        let body = read_body(body).await?;
        let holder = self.admit(headers, Right::Mlp).or_else(|refused| {
            let password = mlp::read_password(&body).ok_or(refused)?;
            self.admit_with(Some(password.reveal().as_bytes()), Right::Mlp)
        })?;
        let network = if let Holder::Network(name) = holder { Some(name) } else { None };
        let hider = self.hider(network.as_deref());
        let unreadable = |why: String| Refused(StatusCode::BAD_REQUEST, why);
        let message = mlp::read_answer(&body, self.dialect(network.as_deref()), &hider)
            .map_err(unreadable)?;
        if message.kind == Kind::Answer {
            return Err(unreadable(
                "it is an answer, and not one of emerep, tlrep, slrep, slirep and eme_lirep".into(),
            ));
        }
        if message.reports.iter().all(|report| {
            report.subscriber.is_none() && report.outcome.is_err() && message.ticket.is_none()
        }) {
            return Err(unreadable("it names no phone and holds no position".into()));
        }
        let by = Actor::Sender(format!("{} from {peer}", network.as_deref().unwrap_or("MLP")));
        let (exchange, mut is_stored) = (Exchange::pushed("POST /mlp", hider.message(&body)), true);
        for report in message.reports {
            let push = Push {
                report,
                call: None,
                id: None,
                network: network.clone(),
                ticket: message.ticket.clone(),
                simulated: message.simulated,
                exchange: exchange.clone(),
            };
            match self.engine.submit_and_wait(&by, Command::Push(push.into())).await {
                // One that crosses our request to stop is no fault of the sender's.
                Err(late @ Refusal::Unasked) => self.mlp.unreadable(&late.to_string()),
                receipt => is_stored &= receipt?.is_stored,
            }
        }
        let receipt = if message.kind == Kind::StandardReport { mlp::REPORT_RECEIPT } else { "" };
        Ok((if_stored(is_stored, StatusCode::OK), [(CONTENT_TYPE, "text/xml")], receipt)
            .into_response())
    }

    async fn take_aml(
        &self,
        peer: IpAddr,
        uri: &Uri,
        headers: &HeaderMap,
        body: Body,
    ) -> Result<StatusCode, Refused> {
        let body = read_body(body).await?;
        let mut report = aml::read(&body).ok_or((
            StatusCode::BAD_REQUEST,
            "it is not AML of up to 16 KiB, as a form or as an SMS",
        ))?;
        // An SMS has no number in it, so the gateway gives its sender.
        let mut query = form_urlencoded::parse(uri.query().unwrap_or_default().as_bytes());
        let in_query =
            query.find(|(key, _)| key == "from" || key == "sender").map(|(_, number)| number);
        let sender =
            in_query.as_deref().or(headers.get("X-Sender").and_then(|number| number.to_str().ok()));
        report.subscriber = sender.and_then(aml::subscriber).or(report.subscriber);
        let simulated = report.is_simulated();
        let exchange = Exchange::pushed("POST /aml", self.hider(None).message(&body));
        let push =
            Push { report, call: None, id: None, network: None, ticket: None, simulated, exchange };
        let receipt = self
            .engine
            .submit_and_wait(&Actor::Sender(format!("AML from {peer}")), Command::Push(push.into()))
            .await?;
        Ok(if_stored(receipt.is_stored, StatusCode::OK))
    }

    /// Where the sender is unknown and the networks differ, arcs are drawn both ways.
    fn dialect(&self, network: Option<&str>) -> Dialect {
        let clients = self.requests.clients();
        let senders = clients.iter().map(|client| &client.endpoint);
        let mut dialects =
            senders.filter(|it| network.is_none_or(|name| name == it.name)).map(|it| it.dialect);
        dialects
            .next()
            .filter(|first| dialects.all(|other| other.reads_arcs_as(*first)))
            .unwrap_or_default()
    }

    fn hider(&self, network: Option<&str>) -> Hider {
        let clients = self.requests.clients();
        network
            .and_then(|name| clients.iter().find(|client| client.endpoint.name == name))
            .map(|client| client.hider.clone())
            .unwrap_or_default()
    }
}
