//! Past calls as text.

use std::io::{self, Write};

use jiff::Timestamp;
use jiff::tz::TimeZone;

use crate::desk::{Call, Record};
use crate::journal;
use crate::position::words;
use crate::text;

pub fn local(time: Timestamp, zone: &TimeZone) -> String {
    zone.to_datetime(time).strftime("%F %T").to_string()
}

pub fn in_a_line(call: &Call, zone: &TimeZone) -> String {
    let accuracy =
        call.headline().map_or("no position".into(), |headline| words::accuracy(headline.reach_m));
    let no_reason = call.lacks_reason().then(|| "by hand, NO REASON GIVEN".into());
    let by_hand = call.reason.as_ref().map(|reason| format!("by hand: {reason}")).or(no_reason);
    let remarks = [
        call.taken_by.clone(),
        call.closed.is_none().then(|| "open".into()),
        call.is_simulated().then(|| "EXERCISE".into()),
        by_hand,
    ];
    let remarks = remarks.into_iter().flatten().collect::<Vec<_>>().join(", ");
    let (id, network) = (call.id.to_string(), call.network.as_deref().unwrap_or("?"));
    text::clean(
        format!(
            "{id:<14} {}  {:<19} {network:<8} {accuracy:<11} {remarks}",
            local(call.arrived, zone),
            call.caller()
        )
        .trim_end(),
    )
}

pub fn in_full(
    call: &Call,
    records: &[Record],
    raw: bool,
    zone: &TimeZone,
    out: &mut impl Write,
) -> io::Result<()> {
    writeln!(out, "{}", in_a_line(call, zone))?;
    if call.is_weighed_anew() {
        writeln!(
            out,
            "  The headline was not recorded, and is worked out anew. Hand-overs are exact."
        )?;
    }
    let width =
        records.iter().map(|record| record.by.to_string().chars().count()).max().unwrap_or(0);
    for record in records {
        let exchanges = if raw { record.event.exchanges() } else { &[] };
        let describe = journal::describe(record);
        let mut lines = describe
            .lines()
            .chain(exchanges.iter().flat_map(|it| it.request.lines().chain(it.response.lines())));
        let first = format!(
            "  {}  {:<width$}  {}",
            zone.to_datetime(record.at).strftime("%T"),
            record.by.to_string(),
            lines.next().unwrap_or_default()
        );
        writeln!(out, "{}", text::clean(&first))?;
        lines.try_for_each(|line| writeln!(out, "{:14}{}", "", text::clean(line)))?;
    }
    writeln!(out)
}
