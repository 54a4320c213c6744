//! A report as JSON and as CSV. The names are fixed.

use std::io::{self, Write};

use serde_json::{Map, Value, json};

use super::figures::BANDS_M;
use super::tally::Failed;
use super::{Figures, Group, Report, percent};
use crate::journal::Sheet;
use crate::position::json::time;

type Fields = Map<String, Value>;

impl Report {
    /// One for each network.
    pub fn records(&self) -> impl Iterator<Item = Value> {
        self.networks.iter().map(|(name, group)| record("report", name.as_deref(), group))
    }

    /// For all networks together. Its type keeps it from being summed with theirs.
    pub fn total_record(&self) -> Value {
        let mut total = record("report_total", None, &self.total);
        total["simulated_left_out"] = self.simulated.into();
        total
    }

    /// A row for each network, and under it one for each source. Each cause of failure has two columns.
    pub fn write_csv(&self, sheet: &Sheet, out: &mut impl Write) -> io::Result<()> {
        let named =
            self.networks.iter().map(|(name, it)| (name.as_deref().unwrap_or("unknown"), it));
        let (causes, mut rows) = (self.total.failures(), Vec::new());
        for (name, group) in named.chain([("all", &self.total)]) {
            let lead = |source| fields(json!({"network": name, "source": source}));
            let failures = causes.iter().flat_map(|cause| failure_columns(cause, group));
            rows.push(Fields::from_iter(
                lead(json!("all")).into_iter().chain(whole(group)).chain(failures),
            ));
            rows.extend(group.sources.iter().map(|(source, it)| {
                lead(json!(source)).into_iter().chain(figures(it, group.calls)).collect()
            }));
        }
        let columns = Vec::from_iter(rows.iter().take(1).flat_map(Fields::keys));
        sheet.write_headings(out, columns.iter().map(|name| name.as_str()))?;
        rows.iter().try_for_each(|row| {
            sheet.write_row(out, columns.iter().map(|name| row.get(*name).unwrap_or(&Value::Null)))
        })
    }
}

fn record(kind: &str, network: Option<&str>, group: &Group) -> Value {
    let failure = |Failed { cause, code, requests, calls }| json!({"cause": cause, "code": code, "requests": requests, "calls_without_position": calls});
    let sources = group.sources.iter().map(|(source, it)| {
        Fields::from_iter(
            fields(json!({"source": source})).into_iter().chain(figures(it, group.calls)),
        )
    });
    let mut record = fields(json!({"type": kind, "network": network}));
    record.extend(whole(group));
    record.insert("failures".into(), group.failures().into_iter().map(failure).collect());
    record.insert("sources".into(), sources.collect());
    record.into()
}

fn whole(group: &Group) -> Fields {
    let mut all = fields(json!({
        "first_call": group.span.map(|[first, _]| time(first)),
        "last_call": group.span.map(|[_, last]| time(last)),
        "calls": group.calls,
    }));
    all.extend(figures(&group.figures, group.calls));
    all.extend(fields(json!({
        "handset_fix": group.with_handset_fix,
        "handset_fix_percent": percent(group.with_handset_fix, group.calls),
        "by_hand": group.by_hand,
        "by_hand_without_reason": group.by_hand_without_reason,
        "requests": group.requests,
        "failed_requests": group.failures().iter().map(|it| it.requests).sum::<u64>(),
    })));
    all
}

fn figures(figures: &Figures, calls: u64) -> Fields {
    let mut all = fields(json!({
        "positioned": figures.positioned,
        "positioned_percent": percent(figures.positioned, calls),
        "within_50_m": figures.within_50_m(),
        "within_50_m_percent": percent(figures.within_50_m(), calls),
        "handed_over": figures.handed_over,
    }));
    for (name, unit, histogram) in [
        ("first_fix", "s", &figures.first_fix_s),
        ("hand_over", "s", &figures.hand_over_s),
        ("accuracy", "m", &figures.accuracy_m),
    ] {
        let names = ["median", "p90"].map(|which| format!("{name}_{which}_{unit}"));
        all.extend(names.into_iter().zip(histogram.median_and_90th().map(Value::from)));
    }
    let bands =
        [0].into_iter().chain(BANDS_M).zip(BANDS_M).map(|(from, to)| format!("{from}_to_{to}_m"));
    let bands = bands.chain([format!("over_{}_m", BANDS_M[3]), "not_stated".into()]);
    all.extend(bands.map(|band| format!("accuracy_{band}")).zip(figures.spread().map(Value::from)));
    all
}

fn failure_columns(kind: &Failed, group: &Group) -> [(String, Value); 2] {
    let own =
        group.failures().into_iter().find(|it| (it.cause, it.code) == (kind.cause, kind.code));
    let Failed { requests, calls, .. } = own.unwrap_or_default();
    let code = kind.code.map(|code| format!(" ({code})")).unwrap_or_default();
    [("requests", requests), ("calls", calls)]
        .map(|(what, count)| (format!("failed_{what}: {}{code}", kind.cause), count.into()))
}

fn fields(object: Value) -> Fields {
    if let Value::Object(fields) = object { fields } else { Fields::new() }
}
