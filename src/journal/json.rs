//! A call's whole history as JSON, for `journal show` and the exports.

use serde_json::{Value, json};

use super::describe;
use crate::desk::json::call_record;
use crate::desk::{Call, Origin, Record};
use crate::position::json;

/// With everything that happened to it. Warnings about age are as of its last event.
pub fn full_record(call: &Call, records: &[Record]) -> Value {
    let mut record = call_record(call, records.last().map_or(call.arrived, |last| last.at));
    record["closed"] = call.closed.map(json::time).into();
    record["by"] = call.by.to_string().into();
    record["by_hand"] = matches!(call.origin, Origin::Hand { .. }).into();
    record["reason"] = call.reason.clone().into();
    record["headline_worked_out_anew"] = call.is_weighed_anew().into();
    let event = |record: &Record| json!({"time": json::time(record.at), "by": record.by.to_string(), "what": describe(record), "event": record.event});
    record["events"] = records.iter().map(event).collect();
    record
}
