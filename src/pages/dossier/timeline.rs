//! A call's records in order: in words, and as they were on the wire.

use super::times::Times;
use crate::desk::{Call, Exchange, Record};
use crate::journal::describe;
use crate::pages::html::{self, element};
use crate::text::{t, translate_message};

pub fn events(records: &[Record], times: &Times) -> String {
    let rows = records.iter().map(|record| {
        html::row([
            times.clock(record.at),
            times.offset(record.at),
            record.by.to_string(),
            in_a_line(record),
        ])
    });
    html::table("table.events", [t("Time"), "", t("Who"), t("What happened")], rows)
}

pub fn raw_messages(call: &Call, records: &[Record], times: &Times) -> String {
    let fields = call.setup.signalling.iter().map(|field| format!("{:<26} {field}\n", field.name));
    let signalling = Some(fields.collect::<String>()).filter(|text| !text.is_empty());
    let signalling = signalling.map(|text| element("h3", t("Signalling")) + &html::verbatim(&text));
    let exchanged =
        records.iter().filter(|record| !record.event.exchanges().is_empty()).map(|record| {
            let heading = format!("{}  {}", times.clock(record.at), in_a_line(record));
            element("h4", &heading)
                + &record.event.exchanges().iter().map(both_ways).collect::<String>()
        });
    signalling.into_iter().chain(exchanged).collect()
}

/// A hand-over's text stands elsewhere.
fn in_a_line(record: &Record) -> String {
    describe(record).lines().next().unwrap_or_default().trim_end_matches(':').into()
}

fn both_ways(Exchange { url, request, status, response }: &Exchange) -> String {
    if request.is_empty() {
        return html::verbatim(&format!("{url}\n{response}"));
    }
    html::verbatim(&format!("POST {url}\n{request}"))
        + &html::verbatim(&format!("{}\n{response}", translate_message(status)))
}
