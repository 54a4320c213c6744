//! From a call's records back to the inputs that made them, for a hall that has lost the records.

use std::collections::HashSet;
use std::sync::Arc;

use super::{Act, Actor, Answer, Arrival, Call, Command, Event, Exchange, Heard, Origin};
use super::{Progress, Push, Record, Request, Stamp};
use crate::call::{Digest, Setup, Sighting};
use crate::position::{Occasion, Report, Subscriber};

/// The inputs behind one call's `records`, but for those that `known` shows. What Pejl worked out
/// by itself is left out, and is worked out again.
pub fn retell(records: &[Record], known: &[Record]) -> Vec<Heard> {
    let Some(mut call) = records.first().and_then(Call::begun_by) else { return Vec::new() };
    let known =
        known.iter().flat_map(|record| record.stamp.into_iter().chain([made_up_stamp(record)]));
    let known: HashSet<Stamp> = known.collect();
    let is_signalled = records.iter().any(|it| matches!(it.event, Event::Progressed { .. }));
    let mut inputs = Vec::new();
    for group in records.chunk_by(|a, b| a.stamp.is_some() && a.stamp == b.stamp) {
        let first = &group[0];
        let before = Before { origin: call.origin.clone(), was_taken: call.taken_by.is_some() };
        group.iter().for_each(|record| call.apply(record));
        let stamp = first.stamp.unwrap_or_else(|| made_up_stamp(first));
        let is_lost = first.by != Actor::Pejl && !known.contains(&stamp);
        let Some(mut command) = as_command(group, &call, &before).filter(|_| is_lost) else {
            continue;
        };
        if let Command::Arrive(arrival) = &mut command
            && is_signalled
        {
            arrival.setup.sighting.get_or_insert(Sighting::unrecorded(first.at));
        }
        let heard = Heard::new(stamp, first.at, first.by.clone(), command, Some(&call));
        inputs.push(Heard {
            request: request_of(group, &call),
            about: None,
            is_retold: true,
            ..heard
        });
    }
    inputs
}

/// For a record from the journal of the first release, which kept no stamps and none of the later
/// fields. It rests only on what every version writes alike.
fn made_up_stamp(record: &Record) -> Stamp {
    let event = serde_json::to_value(&record.slimmed().event).unwrap_or_default();
    let name = format!("{} {} {}", event["call"], event["kind"], record.at);
    Stamp(Digest::of(&[name.as_bytes()]).number())
}

fn request_of(group: &[Record], call: &Call) -> Option<Request> {
    let Event::Answered { attempt, .. } = group.last()?.event else { return None };
    let attempt = call.attempt(attempt)?;
    Some(Request { question: attempt.question.clone()?, trigger: attempt.trigger })
}

/// A call as it was before an input.
struct Before {
    origin: Origin,
    was_taken: bool,
}

/// `call` has had the group's records.
fn as_command(group: &[Record], call: &Call, before: &Before) -> Option<Command> {
    let id = call.id;
    let arrival = |key| {
        let (setup, network) = (Setup::clone(&call.setup), call.network.clone());
        Arrival { network, key, id: Some(id), ..Arrival::new(setup, call.origin.clone()) }
    };
    let pushed = group.iter().find_map(|record| match &record.event {
        Event::Pushed { occasion, answer, .. } => Some(as_push(call, *occasion, answer)),
        _ => None,
    });
    let first = group.first()?;
    Some(match (first.event.clone(), pushed) {
        (Event::Arrived { origin: Origin::Report(_), .. }, Some(push)) => {
            Command::Push(Push { id: Some(id), ..push }.into())
        }
        (Event::Arrived { key, other_than, .. }, _) => {
            Command::Arrive(Arrival { other_than, ..arrival(key) })
        }
        (_, Some(push)) => Command::Push(Push { call: Some(id), ..push }.into()),
        // The call itself, after a report of it.
        (Event::Amended { key, .. }, _) if call.origin != before.origin => {
            Command::Arrive(arrival(key))
        }
        (Event::Amended { setup, network, .. }, _) => {
            Command::Amend { call: id, setup: Arc::unwrap_or_clone(setup), network }
        }
        (Event::Progressed { line, round: None, .. }, _) => Command::Line(id, line),
        (Event::HungUp { ending, round: None, .. }, _) => Command::HangUp(id, ending),
        (Event::Progressed { .. } | Event::HungUp { .. }, _) => {
            Command::Signal(id, Progress::of(&first.event)?)
        }
        // A key press must position nobody later (safety rule 13), but it may have taken the call.
        (Event::Acted { act: Act::Position(_), .. }, _) if before.was_taken => return None,
        (Event::Acted { act: Act::Position(_), .. }, _) => Command::Act(id, Act::Take),
        _ => match group.last()?.event.clone() {
            Event::Answered { answer, .. } => {
                Command::Relay { call: id, question: request_of(group, call)?.question, answer }
            }
            Event::Acted { act, .. } => Command::Act(id, act),
            _ => return None,
        },
    })
}

fn as_push(call: &Call, occasion: Occasion, answer: &Answer) -> Push {
    let Answer { outcome, address, labels, circumstances, simulated, exchanges, .. } =
        answer.clone();
    let number = call.setup.a_number.as_ref();
    let report = Report {
        subscriber: number
            .map(|it| Subscriber { id: format!("+{}", it.digits()), is_number: true }),
        occasion: Some(occasion),
        address,
        labels,
        circumstances: *circumstances.unwrap_or_default(),
        ..outcome.map(Arc::unwrap_or_clone).into()
    };
    let exchange = exchanges.first().cloned().unwrap_or(Exchange::pushed("", String::new()));
    let network = call.network.clone();
    Push { report, call: None, id: None, network, ticket: None, simulated, exchange }
}
