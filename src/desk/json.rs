//! A call as JSON, for `--json`, the HTTP routes and the exports. The names are fixed.

use jiff::Timestamp;
use serde::Serialize;
use serde_json::{Value, json};

use super::{Call, ReceivedFix};
use crate::call::{ANumber, Cell, Ending, Gt, Setup};
use crate::position::json;

/// Written straight out, since a capture may hold millions.
#[derive(Serialize)]
#[serde(tag = "type", rename = "call")]
pub struct CallSetup<'a> {
    a_number: &'a Option<ANumber>,
    calling: &'a Option<String>,
    restricted: bool,
    gt: &'a Option<Gt>,
    called: &'a Option<String>,
    cell: &'a Option<Box<Cell>>,
    imei: &'a Option<String>,
    imsi: &'a Option<String>,
    network: Option<&'a str>,
    arrived: Option<String>,
    warnings: Vec<String>,
}

impl<'a> CallSetup<'a> {
    pub fn new(setup: &'a Setup, network: Option<&'a str>, arrived: Option<Timestamp>) -> Self {
        let Setup { a_number, calling, restricted, gt, called, cell, imei, imsi, .. } = setup;
        Self {
            a_number,
            calling,
            restricted: *restricted,
            gt,
            called,
            cell,
            imei,
            imsi,
            network,
            arrived: arrived.map(json::time),
            warnings: setup.warnings(),
        }
    }
}

/// Warnings about age are as of `now`.
pub fn call_record(call: &Call, now: Timestamp) -> Value {
    let mut record =
        json!(CallSetup::new(&call.setup, call.network.as_deref(), Some(call.arrived)));
    json::label(&mut record, &call.labels);
    let circumstances = call.circumstances();
    record["warnings"] = call.setup.warnings().into_iter().chain(circumstances.warning()).collect();
    json::add_circumstances(&mut record, &circumstances);
    record["id"] = call.id.to_string().into();
    record["hung_up"] = call.hung_up.map(json::time).into();
    record["line"] = json!(call.line.map(|(line, _)| line));
    record["ending"] = call.ending.as_ref().and_then(Ending::in_words).into();
    record["taken_by"] = call.taken_by.clone().into();
    record["failure"] = call.failure().map(ToString::to_string).into();
    record["motion"] = json!(call.motion().map(|(motion, seen)| json!({
        "speed_m_s": (motion.speed_m_s * 10.0).round() / 10.0,
        "heading_deg": motion.heading_deg.map(|degrees| degrees.round() % 360.0),
        "stated": motion.is_stated,
        "time": json::time(seen.time),
    })));
    record["handed_over"] = json!(call.handed_over.as_ref().map(|handed| json!({
        "time": json::time(handed.at),
        "fix": handed.fix.map(|id| id.to_string()),
        "better_fix": handed.alert.map(|alert| json::time(alert.at)),
    })));
    record["positions"] = call.fixes.iter().map(|received| position(call, received, now)).collect();
    record["notes"] = call
        .notes
        .iter()
        .map(|note| json!({"time": json::time(note.at), "by": note.by, "text": note.text}))
        .collect();
    record
}

pub fn position(call: &Call, received: &ReceivedFix, now: Timestamp) -> Value {
    let answer = received.id.attempt().and_then(|number| call.attempt(number)?.answer());
    let address = answer.map(|answer| answer.address.clone()).unwrap_or_default();
    let subscriber = call.setup.a_number.as_ref().map(|number| number.digits());
    let mut record =
        json::position(subscriber, &received.fix, &address, call.warnings(received, now));
    let circumstances = answer.and_then(|answer| answer.circumstances.clone());
    json::add_circumstances(&mut record, &circumstances.unwrap_or_default());
    record["headline"] = call.headline().is_some_and(|it| it.id == received.id).into();
    record["fix"] = received.id.to_string().into();
    record["received"] = json::time(received.received_at).into();
    record["from"] = received.arcs.iter().map(ToString::to_string).collect();
    record["why"] = call.reason_for(received).map(|reason| reason.in_a_line(&received.fix)).into();
    record
}
