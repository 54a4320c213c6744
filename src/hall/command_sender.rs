//! Takes commands to whoever leads, in order, and keeps trying until each has its answer.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use tokio::sync::{mpsc, oneshot, watch};

use super::Nats;
use crate::desk::{Act, Actor, Arrival, Command, Desk, Event, Exchange, Push, Record, Refusal};
use crate::engine::{Decision, Forwarded};
use crate::position::Report;

const RETRY: Duration = Duration::from_millis(200);
/// A key press that has waited this long must not position anyone.
const STALE_KEY: Duration = Duration::from_secs(10);

pub type CommandSender = mpsc::UnboundedSender<Forwarded>;

/// `refused` hears of the refusals that nobody is waiting for.
pub fn start(
    nats: watch::Receiver<Option<Nats>>,
    refused: impl Fn(Refusal) + Send + 'static,
) -> CommandSender {
    let (commands, mut queue) = mpsc::unbounded_channel::<Forwarded>();
    tokio::spawn(async move {
        let (mut renamed, mut busy_since) = (HashMap::new(), None);
        while let Some(Forwarded { by, mut command, decision }) = queue.recv().await {
            let since = *busy_since.get_or_insert_with(Instant::now);
            if let Some(call) = command.call_mut() {
                *call = *renamed.get(call).unwrap_or(call);
            }
            if let Command::Arrive(arrival) = &mut command {
                arrival.key.get_or_insert_with(|| format!("hall {:032x}", fastrand::u128(..)));
            }
            if let Some(outcome) = deliver(&nats, &by, &command, since).await {
                if let (Command::Arrive(Arrival { id: Some(ours), .. }), Ok(Some(theirs))) =
                    (&command, &outcome)
                {
                    renamed.insert(*ours, *theirs);
                }
                if let Err(Err(refusal)) = decision.send(outcome) {
                    refused(refusal);
                }
            }
            if queue.is_empty() {
                (renamed, busy_since) = Default::default();
            }
        }
    });
    commands
}

async fn deliver(
    nats: &watch::Receiver<Option<Nats>>,
    by: &Actor,
    command: &Command,
    since: Instant,
) -> Option<Decision> {
    let request = serde_json::to_vec(&(by, command)).ok()?;
    loop {
        if matches!(command, Command::Act(_, Act::Position(_))) && since.elapsed() > STALE_KEY {
            return None;
        }
        let nats = nats.borrow().clone().filter(Nats::is_connected);
        if let Some(nats) = nats
            && let Ok(reply) =
                nats.client.request(nats.subject("order"), request.clone().into()).await
        {
            return serde_json::from_slice(&reply.payload).ok();
        }
        tokio::time::sleep(RETRY).await;
    }
}

/// Sends again, as commands, what an engine has decided by itself and the hall never heard of.
pub fn resend(commands: &CommandSender, records: &[Record], desk: &Desk, asker: &Actor) {
    for record in records {
        let by = if matches!(record.event, Event::Answered { .. }) { asker } else { &record.by };
        if let Some(command) = as_command(record, desk) {
            commands
                .send(Forwarded { by: by.clone(), command, decision: oneshot::channel().0 })
                .ok();
        }
    }
}

fn as_command(record: &Record, desk: &Desk) -> Option<Command> {
    Some(match record.event.clone() {
        Event::Arrived { call, setup, origin, network, key, .. } => Command::Arrive(Arrival {
            setup: Arc::unwrap_or_clone(setup),
            origin,
            network,
            key,
            id: Some(call),
            other_than: Vec::new(),
        }),
        Event::Amended { call, setup, network, .. } => {
            Command::Amend { call, setup: Arc::unwrap_or_clone(setup), network }
        }
        Event::Progressed { call, line, .. } => Command::Line(call, line),
        Event::HungUp { call, ending, .. } => Command::HangUp(call, ending),
        Event::Acted { act: Act::Position(_), .. } => return None,
        // Whoever leads finds the better fix for itself.
        Event::Acted { act: Act::Reopen, .. } if record.by == Actor::Pejl => return None,
        Event::Acted { call, act } => Command::Act(call, act),
        Event::Answered { call, attempt, answer } => Command::Relay {
            call,
            question: desk.call(call)?.attempt(attempt)?.question.clone()?,
            answer,
        },
        Event::Pushed { call, occasion, answer } => {
            let outcome = answer.outcome.map(Arc::unwrap_or_clone);
            let report = Report {
                address: answer.address,
                labels: answer.labels,
                occasion: Some(occasion),
                ..outcome.into()
            };
            let exchange = answer
                .exchanges
                .first()
                .cloned()
                .unwrap_or_else(|| Exchange::pushed("", String::new()));
            Command::Push(
                Push {
                    report,
                    call: Some(call),
                    id: None,
                    network: None,
                    ticket: None,
                    simulated: answer.simulated,
                    exchange,
                }
                .into(),
            )
        }
        Event::Asked { .. }
        | Event::Deferred { .. }
        | Event::Crossed { .. }
        | Event::BetterFix { .. }
        | Event::ClockSetBack { .. }
        | Event::Weighed { .. }
        | Event::Watched { .. }
        | Event::Link { .. } => return None,
    })
}
